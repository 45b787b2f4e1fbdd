//! Plans one level of each product variant: which passes and recursive calls run, on which buffers.
//!
//! A combination that only copies a piece is never computed: its users read the piece itself.
//! A product that is a piece of the result is written straight into the result.

use super::linear::{Edges, LinearGraph, Scheme, add_scaled, copied, single};
use super::lower::{Constants, Operation, lower};
use super::simplify::{simplify, tidy};
use super::steps::{Length, Operand, Pass, Place, Routine, Skip, Step, Variant, View};
use super::transpose::transpose;
use super::weight::Weight;

/// Fused graphs up to this cost are searched again for sums to share, which takes cubic time.
const SEARCH_LIMIT: usize = 120;

pub struct Schedule {
    pub routines: Vec<Routine>,
    pub constants: Vec<Weight>,
}

pub fn schedule(scheme: &Scheme) -> Schedule {
    let mut constants = Constants::default();
    let (left, right) = (scheme.evaluate_a.expanded(), scheme.evaluate_b.expanded());
    let first_piece = |edges: &Edges| edges.keys().next().copied().unwrap_or(0);
    let shape = Shape {
        scheme,
        longest: left.iter().zip(&right).map(|(a, b)| first_piece(a).min(first_piece(b))).collect(),
        symmetric: left.iter().zip(&right).map(|(a, b)| a == b).collect(),
        weights: scheme.interpolate.expanded(),
    };
    let routines =
        [Variant::Plain, Variant::Square, Variant::Transposed, Variant::Short].map(|variant| {
            let routine = Routine { variant, steps: Vec::new(), buffers: Vec::new() };
            let mut planner = Planner { shape: &shape, constants: &mut constants, routine };
            match variant {
                Variant::Plain | Variant::Square => planner.full(variant),
                Variant::Transposed => planner.transposed(),
                Variant::Short => planner.short(),
            }
            planner.routine
        });
    Schedule { routines: routines.into(), constants: constants.values }
}

/// What every variant needs to know of a scheme.
struct Shape<'a> {
    scheme: &'a Scheme,
    /// For each product, the longest piece in its factors, whose length the factors take.
    longest: Vec<usize>,
    /// For each product, whether both factors are the same combination.
    symmetric: Vec<bool>,
    /// For each piece of the result, the weights of the products in it.
    weights: Vec<Edges>,
}

struct Planner<'a> {
    shape: &'a Shape<'a>,
    constants: &'a mut Constants,
    routine: Routine,
}

fn out_pieces(first: usize, pieces: usize) -> Place {
    Place::Out { first, pieces }
}

impl Planner<'_> {
    /// The plain product, or the square.
    fn full(&mut self, variant: Variant) {
        let Shape { scheme, longest, symmetric, weights } = self.shape;
        let (pieces, products) = (scheme.pieces(), scheme.products());
        let (left, right) = if variant == Variant::Square {
            // One pass makes the factors of both sides, and none twice.
            let mut both = scheme.evaluate_a.clone();
            let others = both.embed(&scheme.evaluate_b, (0..pieces).map(single).collect());
            let differing: Vec<usize> = (0..products).filter(|&i| !symmetric[i]).collect();
            both.outputs.extend(differing.iter().map(|&i| others[i].clone()));
            let lengths: Vec<usize> =
                (0..products).chain(differing.iter().copied()).map(|i| longest[i]).collect();
            let views = self.factors(&both, Place::A, &lengths);
            let second = |i| views[differing.binary_search(&i).map_or(i, |at| products + at)];
            (views[..products].to_vec(), (0..products).map(second).collect())
        } else {
            (
                self.factors(&scheme.evaluate_a, Place::A, longest),
                self.factors(&scheme.evaluate_b, Place::B, longest),
            )
        };

        let mut halves = Vec::new();
        for i in 0..products {
            let len = Length::Product(longest[i]);
            let direct = [0, 2 * pieces - 2]
                .into_iter()
                .find(|&j| copied(&weights[j]) == Some(i) && 2 * longest[i] == j);
            let out = View::new(direct.map_or_else(|| self.buffer(2), |j| out_pieces(j, 2)), len);
            self.routine.steps.push(match variant == Variant::Square && symmetric[i] {
                true => Step::Recurse { variant, out, operands: vec![left[i]] },
                false => Step::Recurse {
                    variant: Variant::Plain,
                    out,
                    operands: vec![left[i], right[i]],
                },
            });
            if direct == Some(0) {
                self.routine.steps.push(Step::ClearGap { product: out.place });
            }
            halves.extend(match direct {
                Some(j) => [j, j + 1].map(|first| View::new(out_pieces(first, 1), Length::Rest)),
                None => [out, View { skip: Skip::OnePiece, ..out }],
            });
        }

        // Piece j of the result is the low half of coefficient j plus the high half of j - 1.
        let mut graph = LinearGraph::new(2 * products);
        let [low, high] = [0, 1].map(|half| {
            graph.embed(&scheme.interpolate, (0..products).map(|i| single(2 * i + half)).collect())
        });
        graph.outputs = low;
        graph.outputs.push(Edges::new());
        for (piece, edges) in graph.outputs[1..].iter_mut().zip(&high) {
            add_scaled(piece, edges, &Weight::whole(1));
        }
        let targets: Vec<View> =
            (0..2 * pieces).map(|j| View::new(out_pieces(j, 1), Length::Rest)).collect();
        self.pass(&graph, &halves, &targets);
    }

    /// The transposed product: every edge on the side of `b` and of the result is reversed.
    fn transposed(&mut self) {
        let Shape { scheme, longest, .. } = self.shape;
        let left = self.factors(&scheme.evaluate_a, Place::A, longest);
        let windows: Vec<View> = (0..2 * scheme.pieces() - 1)
            .map(|j| View::new(Place::B(j), Length::Product(0)))
            .collect();
        let lengths: Vec<Length> = longest.iter().map(|&p| Length::Product(p)).collect();
        let right =
            self.combinations(&transpose(&scheme.interpolate), &windows, &lengths, |_, _| true);

        let targets: Vec<View> =
            (0..scheme.pieces()).map(|p| View::new(out_pieces(p, 1), Length::Rest)).collect();
        let mut results: Vec<View> = Vec::new();
        for (i, uses) in scheme.evaluate_b.expanded().iter().enumerate() {
            let target = targets[longest[i]];
            let out = match uses.contains_key(&longest[i]) && !results.contains(&target) {
                true => target,
                false => View::new(self.buffer(1), Length::Piece(longest[i])),
            };
            self.routine.steps.push(Step::Recurse {
                variant: Variant::Transposed,
                out,
                operands: vec![left[i], right[i]],
            });
            results.push(out);
        }
        self.pass(&transpose(&scheme.evaluate_b), &results, &targets);
    }

    /// The short product, by decimation: the pieces are the residue classes of the exponents, and a
    /// product is needed to the length of the first coefficient that it feeds.
    fn short(&mut self) {
        let Shape { scheme, weights, .. } = self.shape;
        let (pieces, products) = (scheme.pieces(), scheme.products());
        let first_fed = |i| weights.iter().position(|row| row.contains_key(&i)).unwrap_or(0);
        let lengths: Vec<Length> = (0..products).map(|i| Length::Decimated(first_fed(i))).collect();
        let [left, right] = [(&scheme.evaluate_a, Place::A(0)), (&scheme.evaluate_b, Place::B(0))]
            .map(|(graph, operand)| {
                let classes = self.residue_classes();
                self.routine.steps.push(Step::Deinterleave {
                    from: View::new(operand, Length::Rest),
                    to: classes.clone(),
                });
                self.combinations(graph, &classes, &lengths, |_, _| true)
            });

        // Coefficients k and up wrap around to the classes below, one term later.
        let mut shifted = Vec::new();
        for i in 0..products {
            let place = self.buffer(1);
            let wraps = weights[pieces..].iter().any(|row| row.contains_key(&i));
            let out = View {
                place,
                skip: if wraps { Skip::OneTerm } else { Skip::Nothing },
                len: lengths[i],
            };
            self.routine.steps.push(Step::Recurse {
                variant: Variant::Short,
                out,
                operands: vec![left[i], right[i]],
            });
            if wraps {
                self.routine.steps.push(Step::ClearFirst(place));
            }
            shifted.push(wraps.then_some(View::new(place, Length::Delayed(first_fed(i)))));
            shifted.push(Some(out));
        }
        let mut graph = LinearGraph::new(2 * products);
        let input = |at: usize| shifted[at].map(|_| single(at)).unwrap_or_default();
        let [late, on_time] = [0, 1].map(|which| {
            graph.embed(&scheme.interpolate, (0..products).map(|i| input(2 * i + which)).collect())
        });
        graph.outputs = on_time[..pieces].to_vec();
        for (class, edges) in graph.outputs.iter_mut().zip(&late[pieces..]) {
            add_scaled(class, edges, &Weight::whole(1));
        }
        let unused = View::new(Place::A(0), Length::Rest);
        let sources: Vec<View> = shifted.iter().map(|view| view.unwrap_or(unused)).collect();
        let classes = self.residue_classes();
        self.pass(&graph, &sources, &classes);
        self.routine.steps.push(Step::Interleave {
            from: classes,
            to: View::new(out_pieces(0, pieces), Length::Rest),
        });
    }

    fn residue_classes(&mut self) -> Vec<View> {
        (0..self.shape.scheme.pieces())
            .map(|p| View::new(self.buffer(1), Length::Decimated(p)))
            .collect()
    }

    fn buffer(&mut self, slots: usize) -> Place {
        self.routine.buffers.push(slots);
        Place::Buffer(self.routine.buffers.len() - 1)
    }

    /// Evaluates the pieces of an operand; factor i is exactly as long as piece `longest[i]`.
    fn factors(
        &mut self,
        graph: &LinearGraph,
        operand: fn(usize) -> Place,
        longest: &[usize],
    ) -> Vec<View> {
        let pieces: Vec<View> =
            (0..graph.inputs).map(|p| View::new(operand(p), Length::Piece(p))).collect();
        let lengths: Vec<Length> = longest.iter().map(|&p| Length::Piece(p)).collect();
        self.combinations(graph, &pieces, &lengths, |output, input| longest[output] == input)
    }

    /// A view of each output of `graph`, computed into a new buffer unless it may alias an input.
    fn combinations(
        &mut self,
        graph: &LinearGraph,
        sources: &[View],
        lengths: &[Length],
        may_alias: impl Fn(usize, usize) -> bool,
    ) -> Vec<View> {
        let (mut views, mut computed) = (Vec::new(), Vec::new());
        for (output, (edges, &len)) in graph.expanded().iter().zip(lengths).enumerate() {
            views.push(match copied(edges).filter(|&input| may_alias(output, input)) {
                Some(input) => View { len: shorter(sources[input].len, len), ..sources[input] },
                None => {
                    computed.push(output);
                    View::new(
                        self.buffer(if matches!(len, Length::Product(_)) { 2 } else { 1 }),
                        len,
                    )
                }
            });
        }
        let targets: Vec<View> = computed.iter().map(|&output| views[output]).collect();
        self.pass(&graph.select(computed), sources, &targets);
        views
    }

    /// Appends the pass that takes `sources` to `targets`, leaving out the targets already in place.
    fn pass(&mut self, graph: &LinearGraph, sources: &[View], targets: &[View]) {
        let expanded = graph.expanded();
        let in_place = |output: usize| {
            copied(&expanded[output]).is_some_and(|input| sources[input] == targets[output])
        };
        let needed: Vec<usize> = (0..targets.len()).filter(|&output| !in_place(output)).collect();
        if needed.is_empty() {
            return;
        }
        let writes: Vec<View> = needed.iter().map(|&output| targets[output]).collect();
        let graph = tidy(&graph.select(needed));
        let graph = if graph.cost() <= SEARCH_LIMIT { simplify(&graph) } else { graph };
        let program = lower(&graph, self.constants);
        let mut reads = Vec::new();
        let mut operand = |input: usize| {
            let overwritten = writes.iter().position(|view| *view == sources[input]);
            overwritten.map(Operand::Overwritten).unwrap_or_else(|| {
                reads.push(sources[input]);
                Operand::Read(reads.len() - 1)
            })
        };
        let operands = (0..sources.len())
            .map(|input| {
                program.operations.contains(&Operation::Load(input)).then(|| operand(input))
            })
            .collect();
        self.routine.steps.push(Step::Pass(Pass { program, operands, reads, writes }));
    }
}

/// Of two lengths of one kind, the one with the larger index is the shorter.
fn shorter(first: Length, second: Length) -> Length {
    first.max(second)
}
