//! The rules of the variables that are known in advance, or of the others, with their convolutions.

use super::numbering::Numbering;
use crate::graph::scalars::ScalarId;
use crate::plan::{self, Addend, Convolutions, Formula, Operand, Pair, Phase};
use crate::relaxed::rules::{Combination, Rule, Summand, VarId};
use crate::relaxed::schedule::Schedule;
use std::collections::{BTreeSet, HashMap};

pub fn lower(schedule: &Schedule, known: bool, numbering: &mut Numbering<'_>) -> Phase {
    let mut writer = Writer {
        schedule,
        known,
        numbering,
        positions: HashMap::new(),
        sums: Vec::new(),
        online: BTreeSet::new(),
        complete: BTreeSet::new(),
    };
    let mut rules = Vec::new();
    for &var in schedule.order.iter().filter(|var| schedule.vars[var.0].known == known) {
        let Some(formula) = writer.formula(&schedule.vars[var.0].rule) else { continue };
        let is_kept = schedule.streams.binary_search(&var).is_ok();
        writer.positions.insert(var, rules.len());
        rules.push(plan::Rule { formula, stream: is_kept.then(|| writer.stream(var)) });
    }
    let [online, known] = [writer.online, writer.complete].map(Vec::from_iter);
    Phase { rules, convolutions: Convolutions { sums: writer.sums, online, known } }
}

struct Writer<'a, 'b> {
    schedule: &'a Schedule,
    known: bool,
    numbering: &'a mut Numbering<'b>,
    /// Each variable's place among the rules so far.
    positions: HashMap<VarId, usize>,
    /// The pairs of each convolution so far, and the streams in them.
    sums: Vec<Vec<Pair>>,
    online: BTreeSet<usize>,
    complete: BTreeSet<usize>,
}

impl Writer<'_, '_> {
    fn stream(&self, var: VarId) -> usize {
        self.numbering.stream(self.schedule, var)
    }

    /// Whether all of a variable's terms are there before this phase starts.
    fn is_complete(&self, var: VarId) -> bool {
        let var = &self.schedule.vars[var.0];
        matches!(var.rule, Rule::Series(_)) || (var.known && !self.known)
    }

    fn term(&self, var: VarId, back: usize, first: usize) -> Operand {
        if back == 0 && !self.is_complete(var) {
            Operand::Rule(self.positions[&var])
        } else {
            Operand::Stream { stream: self.stream(var), back, first }
        }
    }

    fn formula(&mut self, rule: &Rule) -> Option<Formula> {
        match rule {
            Rule::Series(_) => None,
            Rule::TimesDegree(var) => Some(Formula::TimesDegree(self.term(*var, 0, 0))),
            Rule::Linear { direct, over_degree, divisor } => Some(Formula::Linear {
                direct: self.addends(direct),
                over_degree: self.addends(over_degree),
                over: divisor.map(|divisor| self.numbering.quotient(divisor)),
            }),
        }
    }

    fn addend(&mut self, weight: ScalarId, operand: Operand) -> Addend {
        let is_one = self.numbering.scalars.is(weight, 1);
        Addend { weight: (!is_one).then(|| self.numbering.scalar(weight)), operand }
    }

    fn addends(&mut self, combination: &Combination) -> Vec<Addend> {
        let mut addends = Vec::new();
        for convolution in &combination.convolutions {
            let alone = convolution.pairs.len() == 1;
            let pairs = convolution.pairs.iter().map(|&pair| self.pair(pair, alone)).collect();
            self.sums.push(pairs);
            addends
                .push(self.addend(convolution.weight, Operand::Convolution(self.sums.len() - 1)));
        }
        let scalars = self.numbering.scalars;
        let mut summands: Vec<&Summand> =
            combination.summands.iter().filter(|summand| !scalars.is(summand.weight, 0)).collect();
        // The terms that were computed last come last, so that the others need not wait for them.
        summands.sort_by_key(|summand| std::cmp::Reverse(summand.back));
        for &Summand { weight, var, back, skip_start } in summands {
            let first = back + usize::from(skip_start);
            let operand = var.map_or(Operand::Monomial(back), |var| self.term(var, back, first));
            addends.push(self.addend(weight, operand));
        }
        addends
    }

    /// Among the known variables both factors may be complete; there, all are treated as arriving.
    fn pair(&mut self, [a, b]: [VarId; 2], alone: bool) -> Pair {
        let (a, b) = if self.is_complete(b) { (b, a) } else { (a, b) };
        let semi = !self.known && self.is_complete(a);
        let [first, second] = [a, b].map(|var| self.stream(var));
        if semi { &mut self.complete } else { &mut self.online }.insert(first);
        self.online.insert(second);
        match (semi, a == b && alone) {
            (true, _) => Pair::Known(first, second),
            (false, true) => Pair::Square(first),
            (false, false) => Pair::Online(first, second),
        }
    }
}
