//! One call of an equation that was read at run time.

use crate::ode::choice::Method;
use crate::ode::code::Interpreted;
use crate::ode::precompiled::run;
use crate::ode::program::Program;
use crate::ode::start::Inputs;
use crate::poly_ring::PolyRing;
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, Widened, if_widened, memory};
use polymul_core::{Error, Ring, poly};

/// The terms of each unknown.
type Solution<E> = Result<Vec<Vec<E>>, Error>;

#[derive(Clone, Copy)]
pub struct Request<'p> {
    pub program: &'p Program<'p>,
    pub method: Method,
    pub len: usize,
}

impl Request<'_> {
    pub fn solve<R: Ring>(self, ring: &R, inputs: Inputs<'_, R::Elem>) -> Solution<R::Elem> {
        let (Self { program, method, len }, polys) =
            (self, PolyRing { ring, kernel: &poly::Kernel });
        #[cfg(feature = "bigint")]
        if let Some(outputs) = crate::ode::call::solve_exactly::<Interpreted, R, _>(
            program, polys, method, inputs, len,
        ) {
            return outputs;
        }
        if let Some(outputs) = if_widened(ring, |wide| self.solve_widened(wide, inputs)) {
            return outputs;
        }
        memory::check_total(len.saturating_mul(program.unknowns.len() * size_of::<R::Elem>()))?;
        let mut outputs =
            memory::try_collect(program.unknowns.iter().map(|_| ring.fast_paths().zeros(len)))?;
        let mut slices = memory::collect(outputs.iter_mut().map(Vec::as_mut_slice))?;
        ring.fast_paths().with_workspace(|workspace| {
            run::<Interpreted, _, _, _>(
                ring.fast_paths(),
                program,
                polys.kernel,
                method,
                inputs,
                &mut slices,
                workspace,
            )
        })?;
        Ok(outputs)
    }

    fn solve_widened<E>(self, wide: &Widened<E>, inputs: Inputs<'_, E>) -> Solution<E> {
        let series = memory::try_collect(inputs.series.iter().map(|terms| wide.widen(terms)))?;
        let inputs = Inputs {
            scalars: &wide.widen(inputs.scalars)?,
            series: &memory::collect(series.iter().map(Vec::as_slice))?,
            initial: &wide.widen(inputs.initial)?,
            point: None,
        };
        memory::try_collect(
            wide.explain(self.solve(&wide.ring, inputs))?.iter().map(|terms| wide.narrow(terms)),
        )
    }
}
