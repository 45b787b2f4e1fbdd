//! The symmetry of a solution, carried over to the nodes of Newton's method. Here a class covers the constant
//! term too.

use super::grading::Started;
use super::problem::Problem;
use super::program::{NewtonStep, Node, Source};
use polymul_core::__private::{NO_CLASS, PeriodSearch, Progression, view};
use polymul_core::{Error, Ring, Workspace};

/// The degrees that the slots hold. Without a symmetry, the lists are empty.
pub struct SlotClasses<'a> {
    pub period: usize,
    /// The least degree of what each update writes, and of what each slot holds now.
    of_updates: &'a [usize],
    of_slots: &'a mut [usize],
}

impl SlotClasses<'_> {
    pub fn none() -> Self {
        Self { period: 1, of_updates: &[], of_slots: &mut [] }
    }

    #[inline]
    pub fn of_slot(&self, slot: usize) -> Progression {
        Progression { first: self.of_slots.get(slot).copied().unwrap_or(0), period: self.period }
    }

    #[inline]
    pub fn of_update(&self, index: usize) -> Progression {
        Progression { first: self.of_updates.get(index).copied().unwrap_or(0), period: self.period }
    }

    /// Notes that an update takes over its slot.
    #[inline]
    pub fn start_update(&mut self, index: usize, slot: usize) {
        if let Some(&class) = self.of_updates.get(index) {
            self.of_slots[slot] = class;
        }
    }
}

impl<R: Ring, K> Problem<'_, R, K> {
    pub fn with_slot_classes(
        &self,
        step: &NewtonStep,
        len: usize,
        workspace: &mut Workspace<R::Elem>,
        body: impl FnOnce(SlotClasses<'_>, &mut Workspace<R::Elem>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let lens = if self.grading.is_some() {
            [step.updates.len(), step.slots + self.series.len()]
        } else {
            [0; 2]
        };
        workspace.with_indices(lens, NO_CLASS, |[of_updates, of_slots], workspace| {
            let classes = self.classify(step, len, of_updates, of_slots).map(|period| {
                for class in of_updates.iter_mut().chain(&mut *of_slots) {
                    *class = Progression::of_class(*class, period).first;
                }
                SlotClasses { period, of_updates, of_slots }
            });
            body(classes.unwrap_or_else(SlotClasses::none), workspace)
        })
    }

    /// Returns the period.
    fn classify(
        &self,
        step: &NewtonStep,
        len: usize,
        of_updates: &mut [usize],
        of_slots: &mut [usize],
    ) -> Option<usize> {
        let (ring, program, grading) = (self.polys.ring, self.code.program, self.grading?);
        let mut search = PeriodSearch::dividing(grading.period);
        of_slots[0] =
            Some(grading.streams[program.unknowns[0]]).filter(|&class| class != NO_CLASS)?;
        if (Started { ring, program, scalars: self.scalars, series: self.series })
            .has_constant_term(program.unknowns[0])
        {
            search.admit(&mut of_slots[0], 0);
        }
        let highest = step.orders[0];
        of_slots[highest] = of_slots[0] - highest;
        for (class, terms) in of_slots[step.slots..].iter_mut().zip(self.series) {
            search.admit_terms(ring, class, view(terms, 0, len), 0);
        }
        let class_of = |of_slots: &[usize], source: Source| match source {
            Source::Slot(slot, _) => of_slots[slot],
            Source::Series(index) => of_slots[step.slots + index],
        };
        let counts = |weight: usize| !ring.is_zero(&self.scalars[weight]);
        for (class, update) in of_updates.iter_mut().zip(step.updates) {
            match update.value {
                Node::Product(a, b) | Node::Square(a @ b) => {
                    search
                        .admit(class, class_of(of_slots, a).saturating_add(class_of(of_slots, b)));
                }
                Node::Sum(summands, monomials) => {
                    for own in summands.iter().filter(|own| counts(own.weight)) {
                        search
                            .admit(class, class_of(of_slots, own.source).saturating_add(own.shift));
                    }
                    monomials
                        .iter()
                        .filter(|own| counts(own.weight))
                        .for_each(|own| search.admit(class, own.degree));
                }
            }
            if update.slot == step.residual {
                search.admit(class, of_slots[highest]);
            }
            of_slots[update.slot] = *class;
        }
        step.slopes.iter().for_each(|slope| search.admit(&mut 0, class_of(of_slots, slope.source)));
        search.period(len)
    }
}
