//! One length of transform over a set of primes, and the ways into its spectra and back.
//!
//! A spectrum is a slice of cache lines with one equal part for each prime. A plan for some of the
//! primes works on just their parts. Beside shared primes, the small one fills only half of its part until it is exported.

use super::butterflies::{LEAF, Levels};
use super::convert;
use super::pointwise::Times;
use super::prime::{Basis, Prime};
use super::truncated::Truncated;
use crate::Error;
use crate::isa::{Isa, Line};
use crate::kernels::{Field, Vector, format_of, with_field};
use crate::operations::Mode;
use crate::word::Modulus;
use core::ops::Range;

/// Which values of the spectrum a plan computes, and what it takes the others to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spectrum {
    /// All of them: products wrap around.
    Cyclic,
    /// Enough for a product of this many terms.
    Product(usize),
    /// Enough for a middle product whose long operand has this many terms.
    Middle(usize),
}

#[derive(Clone, Copy, Debug)]
enum Primes<'a> {
    Direct(&'a Prime),
    Shared(&'static Basis),
}

/// See the module.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    pub(super) isa: Isa,
    primes: Primes<'a>,
    first: usize,
    count: usize,
    log_len: u32,
    /// The size of one prime's part of a spectrum.
    part_lines: usize,
    /// How many values of the spectrum are needed.
    values: usize,
    is_middle: bool,
    stop_at_vectors: bool,
}

/// One prime's part of a spectrum.
pub(super) fn vectors<F: Field>(_: F, part: &[Line]) -> &[Vector<F>] {
    bytemuck::cast_slice(part)
}

pub(super) fn vectors_mut<F: Field>(_: F, part: &mut [Line]) -> &mut [Vector<F>] {
    bytemuck::cast_slice_mut(part)
}

/// Evaluates `$body` for each prime, with its index in the plan, its lanes and its part of `$lines`.
macro_rules! each_prime {
    ($plan:ident, $lines:expr, |$index:pat_param, $prime:pat_param, $field:ident, $part:ident| $body:expr) => {
        for index in 0..$plan.prime_count() {
            let part = &mut $lines[index * $plan.part_lines()..][..$plan.part_lines()];
            let ($index, $prime) = (index, $plan.prime(index));
            with_field!($plan.isa, &$plan.prime(index).constants, |$field| {
                let $part = $plan.part_mut($field, part);
                $body
            });
        }
    };
}
pub(super) use each_prime;

impl<'a> Plan<'a> {
    /// No transform is shorter: the leaves hold this many of the narrowest lanes.
    pub const MIN_LEN: usize = 16 * LEAF;

    pub(crate) fn direct(isa: Isa, prime: &'a Prime, log_len: u32) -> Option<Self> {
        Self::new(isa, Primes::Direct(prime), 1, log_len)
    }

    pub(crate) fn shared(isa: Isa, basis: &'static Basis, log_len: u32) -> Option<Self> {
        Self::new(isa, Primes::Shared(basis), basis.primes.len(), log_len)
    }

    fn new(isa: Isa, primes: Primes<'a>, count: usize, log_len: u32) -> Option<Self> {
        let (prime, longest) = match primes {
            Primes::Direct(prime) => (prime, prime.max_log_len()),
            Primes::Shared(basis) => (basis.primes[0], basis.max_log_len()),
        };
        let per_line =
            format_of(isa, &prime.constants).per_word() * (size_of::<Line>() / size_of::<u64>());
        (Self::MIN_LEN.ilog2()..=longest).contains(&log_len).then(|| Self {
            isa,
            primes,
            first: 0,
            count,
            log_len,
            part_lines: (1 << log_len) / per_line,
            values: 1 << log_len,
            is_middle: false,
            stop_at_vectors: false,
        })
    }

    pub(crate) fn with_spectrum(self, spectrum: Spectrum) -> Self {
        let values = match spectrum {
            Spectrum::Cyclic => self.period(),
            Spectrum::Product(len) | Spectrum::Middle(len) => len,
        };
        Self { values, is_middle: matches!(spectrum, Spectrum::Middle(_)), ..self }
    }

    /// The plan for spectra that are only ever multiplied by `inverse`, and never summed.
    #[must_use]
    pub fn for_single_products(self) -> Self {
        Self { stop_at_vectors: true, ..self }
    }

    /// The plan for some of this plan's primes.
    pub(crate) fn for_primes(self, primes: Range<usize>) -> Self {
        Self { first: self.first + primes.start, count: primes.len(), ..self }
    }

    pub(crate) fn prime_count(&self) -> usize {
        self.count
    }

    pub(crate) fn prime(&self, index: usize) -> &'a Prime {
        match self.primes {
            Primes::Direct(prime) => prime,
            Primes::Shared(basis) => basis.primes[self.first + index],
        }
    }

    /// `None` if the transform is modulo one prime, with no remaindering.
    pub(crate) fn basis(&self) -> Option<&'static Basis> {
        match self.primes {
            Primes::Direct(_) => None,
            Primes::Shared(basis) => Some(basis),
        }
    }

    /// The number of terms after which products wrap around.
    #[inline]
    pub fn period(&self) -> usize {
        1 << self.log_len
    }

    #[inline]
    pub(crate) fn part_lines(&self) -> usize {
        self.part_lines
    }

    /// The size of a spectrum.
    #[inline]
    pub fn lines(&self) -> usize {
        self.count * self.part_lines()
    }

    /// How many vectors of values are computed. Steps finer than 1/64 would save less than they cost.
    fn wanted<F: Field>(&self, _: F) -> usize {
        let all = self.period() / F::LANES;
        let wanted = self.values.div_ceil(F::LANES).next_multiple_of(LEAF.max(all / 64));
        if 16 * wanted > 15 * all { all } else { wanted }
    }

    #[inline(always)]
    fn truncated<F: Field>(&self, field: F, prime: &'a Prime) -> Result<Truncated<'a, F>, Error> {
        let levels = Levels {
            tables: prime.tables::<F>(self.log_len)?,
            stop_at_vectors: self.stop_at_vectors,
        };
        Ok(Truncated { times: Times::One, field, levels, prime: prime.modulus() })
    }

    /// Loads `words` as the coefficients from degree `at` on, with zeros below them and up to the end
    /// of their last vector. They are reduced modulo `modulus` if they need it.
    pub(crate) fn import(
        &self,
        spectrum: &mut [Line],
        at: usize,
        words: &[u64],
        modulus: &Modulus,
    ) {
        each_prime!(self, spectrum, |_, prime, field, part| {
            let filled = (at + words.len()).div_ceil(lanes(field));
            convert::import(
                field,
                prime.modulus(),
                &mut part[..filled],
                words,
                -(at as isize),
                modulus,
            );
        });
    }

    /// What `import_digits` takes, from each column's weight modulo a prime.
    #[cfg(feature = "bigint")]
    pub(crate) fn column_weights(
        &self,
        columns: usize,
        weight: impl Fn(&Modulus, usize) -> u64,
    ) -> alloc::vec::Vec<u64> {
        fn encoded<F: Field>(_: F, prime: &Modulus, weight: u64) -> u64 {
            F::FORMAT.encode(prime, prime.reduce_sum(0, u128::from(weight) << F::PRODUCT_SHIFT))[0]
        }
        let entries = (0..self.count)
            .flat_map(|index| (0..columns).map(move |column| (self.prime(index), column)));
        entries
            .map(|(prime, column)| {
                let weight = weight(prime.modulus(), column);
                with_field!(self.isa, &prime.constants, |field| encoded(
                    field,
                    prime.modulus(),
                    weight
                ))
            })
            .collect()
    }

    /// Loads big numbers, as columns of digits, from degree `at` on. That degree and the length of a
    /// column are whole vectors.
    #[cfg(feature = "bigint")]
    pub(crate) fn import_digits(
        &self,
        spectrum: &mut [Line],
        at: usize,
        columns: &[u64],
        weights: &[u64],
    ) {
        let digits = weights.len() / self.count;
        each_prime!(self, spectrum, |index, _, field, part| {
            convert::import_digits(
                field,
                &mut part[at / lanes(field)..],
                columns,
                &weights[index * digits..][..digits],
            );
        });
    }

    /// Transforms `len` imported coefficients; `long` marks the long operand of a middle product.
    pub(crate) fn forward(
        &self,
        spectrum: &mut [Line],
        len: usize,
        long: bool,
    ) -> Result<(), Error> {
        each_prime!(self, spectrum, |_, prime, field, part| {
            let (filled, wanted) = (len.div_ceil(lanes(field)), self.wanted(field));
            if long && self.is_middle {
                bytemuck::fill_zeroes(&mut part[filled..wanted]);
                self.truncated(field, prime)?.extend(part, 0, wanted, false);
            } else {
                self.truncated(field, prime)?.evaluate(part, 0, filled, wanted);
            }
        });
        Ok(())
    }

    /// Transforms a product, or a sum of products, back. Over shared primes it leaves each prime's
    /// `y_i` (see `Basis`) for the coefficients in `range`, as words.
    pub(crate) fn inverse(
        &self,
        spectrum: &mut [Line],
        times: Times<&[Line]>,
        range: Range<usize>,
    ) -> Result<(), Error> {
        for (index, lines) in
            spectrum[..self.lines()].chunks_exact_mut(self.part_lines()).enumerate()
        {
            let prime = self.prime(index);
            with_field!(self.isa, &prime.constants, |field| {
                let truncated = Truncated {
                    times: times.map(|other| self.part(field, other, index)),
                    ..self.truncated(field, prime)?
                };
                if self.is_middle {
                    truncated.collapse(self.part_mut(field, lines), 0, self.wanted(field));
                } else {
                    truncated.interpolate(self.part_mut(field, lines), 0, self.wanted(field), true);
                }
                if let Some(basis) = self.basis() {
                    let scale = prime
                        .modulus()
                        .mul(self.scale(field, prime), basis.inverse_cofactors[self.first + index]);
                    convert::export_in_place(
                        field,
                        prime.modulus(),
                        vectors_mut(field, lines),
                        range.clone(),
                        scale,
                    );
                }
            });
        }
        Ok(())
    }

    /// After `inverse` modulo one prime, hands out the coefficients from `lo` on. The prime is the ring's modulus,
    /// or the small one.
    pub(crate) fn export(
        &self,
        spectrum: &[Line],
        lo: usize,
        out: &mut [u64],
        modulus: &Modulus,
        mode: Mode,
    ) {
        let prime = self.prime(0);
        with_field!(self.isa, &prime.constants, |field| {
            let coefficients = convert::Scaled {
                vectors: vectors(field, spectrum),
                scale: self.scale(field, prime),
            };
            convert::export(field, prime.modulus(), coefficients, lo, out, modulus, mode);
        });
    }

    /// After `inverse` over shared primes, each prime's `y_i` in `range`.
    pub(crate) fn residues<'b>(
        &self,
        spectrum: &'b [Line],
        range: Range<usize>,
    ) -> impl Iterator<Item = &'b [u64]> + Clone + use<'b> {
        spectrum[..self.lines()]
            .chunks_exact(self.part_lines())
            .map(move |part| &bytemuck::cast_slice(part)[range.clone()])
    }

    /// What undoes the factors that the pointwise product and the inverse levels leave.
    fn scale<F: Field>(&self, _: F, prime: &Prime) -> u64 {
        let (prime, skipped) = (
            prime.modulus(),
            if F::STOPS_AT_VECTORS && self.stop_at_vectors { F::LANES.ilog2() } else { 0 },
        );
        prime.mul(
            prime.value - (prime.value >> (self.log_len - skipped)),
            prime.reduce_sum(0, 1 << F::PRODUCT_SHIFT),
        )
    }

    #[inline(always)]
    pub(super) fn part<'b, F: Field>(
        &self,
        field: F,
        spectrum: &'b [Line],
        index: usize,
    ) -> &'b [Vector<F>] {
        &vectors(field, &spectrum[index * self.part_lines()..])[..self.period() / F::LANES]
    }

    /// The values in the first part of some lines.
    #[inline(always)]
    pub(super) fn part_mut<'b, F: Field>(
        &self,
        field: F,
        lines: &'b mut [Line],
    ) -> &'b mut [Vector<F>] {
        &mut vectors_mut(field, lines)[..self.period() / F::LANES]
    }
}

fn lanes<F: Field>(_: F) -> usize {
    F::LANES
}
