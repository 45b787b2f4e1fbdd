//! An equation after the passes that analyse it.

use crate::graph::dag::{Node, NodeId, Problem};
use crate::graph::values::Origin;
use crate::graph::{build, chains};
use crate::holonomic::{self, Recurrence};
use crate::newton::{differentiate, slots, windows};
use crate::relaxed::schedule::{self, Schedule};
use crate::syntax::{Fault, Kind, Parsed};

/// The general method's work for each term is cubic in the number of unknowns.
const MAX_GENERAL_UNKNOWNS: usize = 64;

pub struct Compiled {
    /// As it stands; or, if there is no schedule, as the general method takes it.
    pub problem: Problem,
    /// `None` if the equation never simply gives its next term.
    pub online: Option<Schedule>,
    /// Or why Newton's method cannot take the equation.
    pub newton: Result<slots::Evaluator, &'static str>,
    pub recurrence: Option<Recurrence>,
}

impl Compiled {
    pub fn new(parsed: &Parsed, origin: Origin) -> Result<Self, Fault> {
        if let Some(mut problem) = build::regular(parsed, origin)?.map(chains::chains)
            && let Some(online) = schedule::schedule(&mut problem)
        {
            let newton = evaluator(&mut problem, parsed.kind);
            let recurrence = holonomic::recurrence(&mut problem);
            return Ok(Self { problem, online: Some(online), newton, recurrence });
        }
        let mut problem = general(parsed, origin)?;
        let recurrence = holonomic::recurrence(&mut problem);
        let newton = match parsed.kind {
            Kind::System if problem.relations.len() == parsed.statements.len() => {
                evaluator(&mut problem, parsed.kind)
            }
            _ => Err("it is singular or functional"),
        };
        Ok(Self { problem, online: None, newton, recurrence })
    }

    /// Whether a start can be singular, or an initial value forced.
    pub fn may_need_general(&self) -> bool {
        let Problem { dag, orders, .. } = &self.problem;
        let Some(online) = &self.online else { return true };
        let divides =
            (0..dag.len()).any(|index| matches!(dag.node(NodeId(index)), Node::Quotient(..)));
        let slope_varies =
            online.highest.as_ref().is_some_and(|own| dag.scalars.value(own.slope.value).is_none());
        divides || slope_varies || orders.contains(&0)
    }
}

fn evaluator(problem: &mut Problem, kind: Kind) -> Result<slots::Evaluator, &'static str> {
    let linearized = differentiate::linearize(problem, kind)?;
    let windows = windows::windows(&problem.dag, &linearized);
    Ok(slots::allocate(&problem.dag, linearized, windows))
}

pub fn general(parsed: &Parsed, origin: Origin) -> Result<Problem, Fault> {
    let too_many = |count: usize| {
        let message = format!(
            "a system that is not explicit may have at most {MAX_GENERAL_UNKNOWNS} unknowns"
        );
        if count > MAX_GENERAL_UNKNOWNS {
            Err(parsed.statements[0].place.fault(message))
        } else {
            Ok(())
        }
    };
    too_many(parsed.statements.len())?;
    let problem = build::general(parsed, origin)?;
    too_many(problem.relations.len()).map(|()| chains::chains(problem))
}
