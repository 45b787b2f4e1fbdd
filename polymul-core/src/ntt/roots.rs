//! Tables of roots of unity, in the order that the butterflies use them.
//!
//! Root `2^j + i` is root i times a primitive root of order `2^(j + 2)`. So a root is the product of
//! those at the high and at the low bits of its index, and the last levels, which would
//! need most of a long table, multiply by two short tables' entries instead.

use super::by_lanes::Lane;
use crate::isa::Simd;
use crate::kernels::{Field, Format, Twiddle, Vector};
use crate::word::Modulus;
use crate::{Error, memory};
use alloc::vec::Vec;
use arrayvec::ArrayVec;

/// The last levels read a single table up to this many entries.
pub const FINE: usize = 1 << 13;

/// Encoded residues and their quotients.
#[derive(Debug)]
pub struct Table {
    values: Vec<u64>,
    quotients: Vec<u64>,
}

/// The roots for one direction.
#[derive(Debug)]
pub struct Roots {
    pub fine: Table,
    /// Entry i is root `i * FINE`.
    pub coarse: Table,
}

/// A run of roots: those of the fine table from `first` on, each times `coarse` if there is that.
pub struct Factored<V> {
    pub first: usize,
    pub coarse: Option<Twiddle<V>>,
}

impl Roots {
    /// The run from root `index` on, whose length is a power of two that divides both that and `FINE`.
    #[inline(always)]
    pub fn factored<F: Field>(&self, field: F, index: usize) -> Factored<Vector<F>> {
        if index < self.fine.len::<F>() {
            Factored { first: index, coarse: None }
        } else {
            Factored { first: index % FINE, coarse: self.coarse_part(field, index) }
        }
    }

    /// Root `index` over root `index % FINE`, unless that is 1.
    #[inline(always)]
    pub fn coarse_part<F: Field>(&self, field: F, index: usize) -> Option<Twiddle<Vector<F>>> {
        if index < FINE { None } else { Some(self.coarse.get(field, index / FINE)) }
    }
}

#[derive(Debug)]
pub struct Tables {
    pub forward: Roots,
    pub inverse: Roots,
}

impl Tables {
    /// For transforms of up to `2^log_len` terms, given a root of that order.
    pub fn new<F: Field>(prime: &Modulus, root: u64, log_len: u32) -> Result<Self, Error> {
        let count = 1usize << (log_len - 1);
        let roots = |root: u64| {
            let mut steps: ArrayVec<u64, 32> =
                core::iter::successors(Some(root), |&root| Some(prime.mul(root, root)))
                    .take(log_len as usize - 1)
                    .collect();
            steps.reverse();
            let fine = count.min(FINE).max(count / (2 * F::LANES)).ilog2() as usize;
            let coarse = steps.get(FINE.ilog2() as usize..).unwrap_or_default();
            Ok::<_, Error>(Roots {
                fine: Table::new(prime, F::FORMAT, &steps[..fine])?,
                coarse: Table::new(prime, F::FORMAT, coarse)?,
            })
        };
        Ok(Self { forward: roots(root)?, inverse: roots(prime.pow(root, (1 << log_len) - 1))? })
    }
}

impl Table {
    /// Entry i is the product of the `steps` at the set bits of i.
    fn new(prime: &Modulus, format: Format, steps: &[u64]) -> Result<Self, Error> {
        let mut roots = memory::with_capacity(1 << steps.len())?;
        roots.push(1);
        for &step in steps {
            for index in 0..roots.len() {
                roots.push(prime.mul(roots[index], step));
            }
        }
        let words = roots.len().div_ceil(format.per_word());
        let mut table = Self { values: memory::zeroed(words)?, quotients: memory::zeroed(words)? };
        for (index, &root) in roots.iter().enumerate() {
            for (column, bits) in [&mut table.values, &mut table.quotients]
                .into_iter()
                .zip(format.encode(prime, root))
            {
                match format {
                    Format::Half => {
                        bytemuck::cast_slice_mut::<u64, u32>(column)[index] = bits as u32
                    }
                    _ => column[index] = bits,
                }
            }
        }
        Ok(table)
    }

    #[inline(always)]
    pub fn len<F: Field>(&self) -> usize {
        self.values.len() * F::FORMAT.per_word()
    }

    /// One entry, in every lane.
    #[inline(always)]
    pub fn get<F: Field>(&self, field: F, index: usize) -> Twiddle<Vector<F>> {
        #[inline(always)]
        fn entry<F: Field>(field: F, column: &[u64], index: usize) -> Vector<F> {
            field.splat(match F::FORMAT {
                Format::Half => bytemuck::cast_slice::<u64, u32>(column)[index].into(),
                _ => column[index],
            })
        }
        Twiddle {
            value: entry(field, &self.values, index),
            quotient: entry(field, &self.quotients, index),
        }
    }

    /// The entries from `first` on, each in every lane.
    #[inline(always)]
    pub fn entries_from<F: Field, L: Lane>(
        &self,
        field: F,
        first: usize,
    ) -> impl Iterator<Item = Twiddle<Vector<F>>> {
        let [values, quotients] = [&self.values, &self.quotients]
            .map(|column| &bytemuck::cast_slice::<u64, L>(column)[first..]);
        values.iter().zip(quotients).map(move |(value, quotient)| Twiddle {
            value: value.spread(field),
            quotient: quotient.spread(field),
        })
    }

    /// Four runs of `count` entries from `first` on, each spread over the lanes.
    #[inline(always)]
    pub fn runs<F: Field>(&self, field: F, first: usize, count: usize) -> [Twiddle<Vector<F>>; 4] {
        let (simd, first, count) =
            (field.simd(), first / F::FORMAT.per_word(), count / F::FORMAT.per_word());
        let (values, quotients) =
            (&self.values[first..][..4 * count], &self.quotients[first..][..4 * count]);
        let mut runs = [Twiddle { value: simd.zero(), quotient: simd.zero() }; 4];
        for (index, run) in runs.iter_mut().enumerate() {
            run.value = field.roots_in_lanes(&values[index * count..][..count]);
            run.quotient = field.roots_in_lanes(&quotients[index * count..][..count]);
        }
        runs
    }
}

/// Any residue, in every lane.
#[inline(always)]
pub fn twiddle<F: Field>(field: F, prime: &Modulus, residue: u64) -> Twiddle<Vector<F>> {
    let [value, quotient] = F::FORMAT.encode(prime, residue);
    Twiddle { value: field.splat(value), quotient: field.splat(quotient) }
}
