//! The choice of a ring, and the terms in it as text.

use crate::decimal;
use crate::even_modulus::EvenModulus;
use crate::options::{List, Options, Setting};
use crate::progress::Progress;
use polymul::__private::{memory, number_in_ring};
use polymul::{
    BigRational, BigUint, BigZp, Equation, Error, F64, NumRing, Ring, Series, Zp, series,
};
use rayon::prelude::*;

/// The terms that a thread writes between two reports of progress.
const SHARE: usize = 16;

/// The least that a term's text takes, with its allocation.
const TEXT_BYTES: usize = 56;

/// The terms of each unknown.
pub type Solution = Vec<Series<String>>;

pub fn solve(
    equation: &Equation,
    options: &Options,
    progress: &Progress,
) -> Result<Solution, Error> {
    let job = Job { equation, options, progress };
    let Some(modulus) = &options.modulus else {
        return if options.float {
            job.run(&F64, float)
        } else {
            job.run(&NumRing::<BigRational>::new(), decimal::of_fraction)
        };
    };
    match (u64::try_from(modulus), modulus.bits()) {
        (Ok(word), _) => job.run(&Zp::new(word)?, u64::to_string),
        _ if !modulus.bit(0) => job.run(&EvenModulus(modulus.clone()), BigUint::to_string),
        (_, ..=256) => job.run_on_limbs::<4>(modulus),
        (_, ..=512) => job.run_on_limbs::<8>(modulus),
        _ => job.run_on_limbs::<16>(modulus),
    }
}

/// The fewest digits that give the value back.
fn float(value: &f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        1e-5..1e16 => value.to_string(),
        _ => format!("{value:e}"),
    }
}

struct Job<'a> {
    equation: &'a Equation,
    options: &'a Options,
    progress: &'a Progress,
}

impl Job<'_> {
    fn run_on_limbs<const LIMBS: usize>(&self, modulus: &BigUint) -> Result<Solution, Error> {
        let ring = BigZp::<LIMBS>::new(modulus)?;
        self.run(&ring, |residue| ring.lift(residue).to_string())
    }

    fn run<R: Ring<Elem: Send + Sync>>(
        &self,
        ring: &R,
        show: impl Fn(&R::Elem) -> String + Sync,
    ) -> Result<Solution, Error> {
        let Options { terms: len, initial, set, egf, .. } = self.options;
        self.check_room(size_of::<R::Elem>())?;
        let in_ring = |List(numbers): &List| {
            numbers.iter().map(|number| number_in_ring(ring, number)).collect::<Result<Vec<_>, _>>()
        };
        let arguments = set.iter().filter_map(|setting| {
            if let Setting::Series { terms, .. } = setting { Some(in_ring(terms)) } else { None }
        });
        let arguments: Vec<Vec<R::Elem>> = arguments.collect::<Result<_, _>>()?;
        let initial = initial.as_ref().map(in_ring).transpose()?.unwrap_or_default();

        self.progress.stage(format!("solving for {len} terms"));
        let mut solution = self.equation.solve(
            ring,
            &arguments.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            &initial,
            *len,
        )?;
        for terms in solution.iter_mut().filter(|_| *egf) {
            *terms = series::times_factorials(ring, terms)?;
        }
        self.progress.counted_stage("writing the terms".into(), len * solution.len());
        let share = |terms: &[R::Elem]| {
            let texts: Vec<String> = terms.iter().map(&show).collect();
            self.progress.advance(texts.len());
            texts
        };
        Ok(solution
            .into_iter()
            .map(|terms| terms.par_chunks(SHARE).flat_map_iter(share).collect::<Vec<_>>().into())
            .collect())
    }

    /// Refuses a length whose terms and their text cannot fit, however small the numbers are.
    fn check_room(&self, element_bytes: usize) -> Result<(), Error> {
        let (len, modulus_bits) =
            (self.options.terms, self.options.modulus.as_ref().map_or(0, BigUint::bits));
        let each = (element_bytes + TEXT_BYTES + modulus_bits as usize / 3)
            * self.equation.unknowns().len();
        memory::check_len(len)?;
        memory::for_terms(len, || memory::check_available(len.saturating_mul(each)))
    }
}
