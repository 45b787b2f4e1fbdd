//! The degrees 0, 1, 2, ... and their inverses, kept by a ring like its roots of unity. At a few hundred
//! terms, inverting them is a tenth of the time of an equation.

use crate::algebra::{FastPaths, Ring, Workspace};
use crate::memory::{self, Lazy};
use alloc::vec::Vec;

/// Table k has `MIN_LEN << k` entries, so a first call does at most twice the work that it needs.
const MIN_LEN: usize = 32;
const TABLES: usize = 9;

/// A table is `None` if the ring cannot invert all its degrees.
#[derive(Default)]
pub struct DegreeTables([Lazy<Option<[Vec<u64>; 2]>>; TABLES]);

impl DegreeTables {
    /// At least `len` degrees and their inverses, with 0 for that of 0. `None` also if memory is short.
    #[inline]
    pub fn get(&self, ring: &impl Ring<Elem = u64>, len: usize) -> Option<[&[u64]; 2]> {
        let index = len.div_ceil(MIN_LEN).checked_next_power_of_two()?.ilog2() as usize;
        let table = self.0.get(index)?.get_or_build(|| {
            let degrees =
                memory::collect((0..MIN_LEN << index).map(|degree| ring.int(degree as i64)))?;
            let mut inverses = memory::collect(degrees.iter().copied())?;
            let no_unit =
                ring.fast_paths().invert_all(&mut inverses[1..], &mut Workspace::new())?;
            Ok(no_unit.is_none().then_some([degrees, inverses]))
        });
        table.ok()?.as_ref().map(|[degrees, inverses]| [&degrees[..], &inverses[..]])
    }
}
