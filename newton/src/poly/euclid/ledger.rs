//! The scales of the remainders, and the divisions that led to them.

use crate::scalars::{Divisor, inverse_of};
use alloc::vec::Vec;
use polymul_core::__private::memory;
use polymul_core::{Error, Ring};

/// The role of a leading coefficient that divides zero.
pub const ZERO_DIVISOR: &str = "Euclid's algorithm met a zero divisor: a leading coefficient";

pub struct Division<E> {
    /// The divisor's leading coefficient, and its scale.
    pub lead: E,
    pub scale: E,
    pub quotient_degree: usize,
}

pub struct Ledger<E> {
    /// Those of the two remainders.
    pub scales: [E; 2],
    pub divisions: Option<Vec<Division<E>>>,
}

impl<E: Clone> Ledger<E> {
    pub fn new<R: Ring<Elem = E>>(ring: &R, keeps_divisions: bool) -> Self {
        Self { scales: [ring.one(), ring.one()], divisions: keeps_divisions.then(Vec::new) }
    }

    /// Notes a division whose remainder has been multiplied by `factor`.
    #[inline]
    pub fn note<R: Ring<Elem = E>>(
        &mut self,
        ring: &R,
        lead: &E,
        quotient_degree: usize,
        factor: &E,
    ) -> Result<(), Error> {
        self.scales[0] = ring.mul(&self.scales[0], factor);
        self.scales.reverse();
        let division =
            || Division { lead: lead.clone(), scale: self.scales[0].clone(), quotient_degree };
        self.divisions.as_mut().map_or(Ok(()), |divisions| memory::push(divisions, division()))
    }

    /// The inverse of the second remainder's leading coefficient. An error shows that without its scale.
    pub fn invert<R: Ring<Elem = E>>(&self, ring: &R, lead: &E) -> Result<E, Error> {
        ring.inv(lead).map_or_else(
            || {
                inverse_of_lead(
                    ring,
                    &ring.div(lead, &self.scales[1]).unwrap_or_else(|| lead.clone()),
                )
            },
            Ok,
        )
    }
}

pub fn inverse_of_lead<R: Ring>(ring: &R, lead: &R::Elem) -> Result<R::Elem, Error> {
    ring.inv(lead).map_or_else(
        || {
            Divisor::new(ring, lead, &ZERO_DIVISOR).and_then(|_| {
                inverse_of(ring, lead, &"a leading coefficient in Euclid's algorithm")
            })
        },
        Ok,
    )
}
