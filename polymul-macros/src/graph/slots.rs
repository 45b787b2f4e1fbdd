//! Packs a routine's temporaries into one scratch block, reusing slots once their contents are dead.

use super::steps::{Place, Routine};

#[derive(Debug, PartialEq)]
pub struct Layout {
    /// The first slot of each buffer.
    pub starts: Vec<usize>,
    pub slots: usize,
}

pub fn allocate(routine: &Routine) -> Layout {
    let touched: Vec<Vec<Place>> = routine.steps.iter().map(|step| step.places()).collect();
    let mut last_use = vec![0; routine.buffers.len()];
    for (time, places) in touched.iter().enumerate() {
        for place in places {
            if let Place::Buffer(buffer) = place {
                last_use[*buffer] = time;
            }
        }
    }
    let mut starts = vec![None; routine.buffers.len()];
    // For each slot, the first step at which it is free again.
    let mut free_from: Vec<usize> = Vec::new();
    for (time, places) in touched.iter().enumerate() {
        for place in places {
            let &Place::Buffer(buffer) = place else { continue };
            starts[buffer].get_or_insert_with(|| {
                let size = routine.buffers[buffer];
                let fits =
                    |start: &usize| free_from[*start..].iter().take(size).all(|&free| free <= time);
                let start = (0..free_from.len()).find(fits).unwrap_or(free_from.len());
                free_from.resize(free_from.len().max(start + size), 0);
                free_from[start..start + size].fill(last_use[buffer] + 1);
                start
            });
        }
    }
    Layout {
        starts: starts.into_iter().map(Option::unwrap_or_default).collect(),
        slots: free_from.len(),
    }
}
