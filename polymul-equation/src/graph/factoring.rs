//! Takes common factors out of sums: `u^3 + t u` is `u (u^2 + t)`, with one product less.
//!
//! Only a product that serves a single sum is given up. The bracket starts at the lowest of its terms' powers of x,
//! so no term comes to depend on a later one than it did.

use super::dag::{Dag, Linear, Node, NodeId, Problem, Term, nodes_of};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Returns false if there is none. The scalars keep their names.
pub fn take_out_factors(problem: &mut Problem) -> bool {
    let taken = common_factors(problem);
    if taken.is_empty() {
        return false;
    }
    let scalars = std::mem::take(&mut problem.dag.scalars);
    let old = &problem.dag;
    let mut rewriter =
        Rewriter { dag: Dag::with_scalars(scalars), renamed: HashMap::new(), taken: &taken };
    for id in (0..old.len()).map(NodeId).filter(|id| !taken.contains_key(id)) {
        let new = match old.node(id) {
            Node::Product(a, b) => rewriter.dag.product(rewriter.renamed[a], rewriter.renamed[b]),
            Node::Sum(terms) => {
                let terms = rewriter.linear(terms);
                rewriter.dag.insert(Node::Sum(terms), old.place(id))
            }
            other => {
                let node = other.with_operand_names(|operand| rewriter.renamed[&operand]);
                rewriter.dag.insert(node, old.place(id))
            }
        };
        rewriter.renamed.insert(id, new);
    }
    for relation in problem.relations.iter_mut().chain(&mut problem.divisors) {
        relation.expression = rewriter.linear(&relation.expression);
    }
    problem.dag = rewriter.dag;
    true
}

/// A product, as the factor that is taken out and the one that goes into the bracket.
#[derive(Clone, Copy)]
struct Split {
    common: NodeId,
    rest: NodeId,
}

/// The products that are given up.
fn common_factors(problem: &Problem) -> HashMap<NodeId, Split> {
    let dag = &problem.dag;
    let nodes = || (0..dag.len()).map(|index| dag.node(NodeId(index)));
    let relations = || problem.relations.iter().chain(&problem.divisors).map(|own| &own.expression);
    let mut users = vec![0; dag.len()];
    for operands in
        nodes().map(Node::operands).chain(relations().map(|sum| nodes_of(sum).collect()))
    {
        BTreeSet::from_iter(operands).into_iter().for_each(|operand| users[operand.0] += 1);
    }
    let inner_sums =
        nodes().filter_map(|node| if let Node::Sum(terms) = node { Some(terms) } else { None });
    let mut taken = HashMap::new();
    for sum in inner_sums.chain(relations()) {
        let own = nodes_of(sum).filter(|id| users[id.0] == 1);
        for mut multiples in multiples_of_each_factor(dag, own) {
            multiples.retain(|product, _| !taken.contains_key(product));
            if multiples.len() > 1 {
                taken.extend(multiples);
            }
        }
    }
    taken
}

/// For each factor, the products among `nodes` that have it; the most common factor comes first. A product by a
/// polynomial costs next to nothing, and is left out.
fn multiples_of_each_factor(
    dag: &Dag,
    nodes: impl Iterator<Item = NodeId>,
) -> Vec<BTreeMap<NodeId, Split>> {
    let mut by_factor = BTreeMap::<NodeId, BTreeMap<NodeId, Split>>::new();
    for id in nodes {
        if let Node::Product(a, b) = *dag.node(id)
            && [a, b].iter().all(|&factor| dag.polynomial(factor).is_none())
        {
            for (common, rest) in [(a, b), (b, a)] {
                by_factor.entry(common).or_default().insert(id, Split { common, rest });
            }
        }
    }
    let mut all = Vec::from_iter(by_factor.into_values());
    all.sort_by_key(|multiples| Reverse(multiples.len()));
    all
}

struct Rewriter<'a> {
    dag: Dag,
    renamed: HashMap<NodeId, NodeId>,
    taken: &'a HashMap<NodeId, Split>,
}

impl Rewriter<'_> {
    fn linear(&mut self, terms: &Linear) -> Linear {
        let (mut sum, mut brackets) = (Linear::new(), BTreeMap::<NodeId, Linear>::new());
        for (term, &weight) in terms {
            let (target, node) = match term.node.and_then(|id| self.taken.get(&id)) {
                Some(split) => (brackets.entry(split.common).or_default(), Some(split.rest)),
                None => (&mut sum, term.node),
            };
            let renamed = self.dag.linear(node.map(|id| self.renamed[&id]));
            self.dag.add_scaled(target, &renamed, weight, term.shift);
        }
        for (common, bracket) in brackets {
            let shift = bracket.keys().map(|term| term.shift).min().unwrap_or(0);
            let lowered =
                |(term, weight): (Term, _)| (Term { shift: term.shift - shift, ..term }, weight);
            let bracket = self.dag.sum(bracket.into_iter().map(lowered).collect());
            let product = self.dag.product(self.renamed[&common], bracket);
            let (product, one) = (self.dag.linear(Some(product)), self.dag.scalars.int(1));
            self.dag.add_scaled(&mut sum, &product, one, shift);
        }
        sum
    }
}
