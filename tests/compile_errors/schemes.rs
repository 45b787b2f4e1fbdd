use polymul::dc_mul;

#[dc_mul(evaluate = |a0, a1| [a0, a0 + a1, a1], interpolate = |n0, n1, n2| [n0, n1 - n0, n2])]
mod wrong_output {}

#[dc_mul(evaluate = |a0, a1| [a0, 2 * a0, a1])]
mod undetermined {}

#[dc_mul(evaluate = |a0, a1| [a0, a0 * a1, a1])]
mod not_linear {}

#[dc_mul(evaluate = |a0, a1| [a0, a0 + 1, a1])]
mod constant_term {}

#[dc_mul(evaluate = |a0, a1| [a0, a0 + a2, a1])]
mod unknown_name {}

#[dc_mul(evaluate = |a0, a0| [a0])]
mod repeated_name {}

#[dc_mul(evaluate = |a0, a1: u64| [a0])]
mod typed_input {}

#[dc_mul(evaluate = |a0, a1| [a0, a0 / 0, a1])]
mod division_by_zero {}

#[dc_mul(evaluate = |a0, a1| [a0, a0 << 1, a1])]
mod other_operator {}

#[dc_mul(evaluate = |a0, a1| a0 + a1)]
mod no_array {}

#[dc_mul(evaluate = [a0, a1])]
mod no_closure {}

#[dc_mul(evaluate = |a0, a1| [a0, a0 + a1, a1], interpolate = |n0, n1| [n0, n1, n1])]
mod too_few_inputs {}

#[dc_mul(evaluate = |a0, a1| [a0, a0 + a1, a1], interpolate = |n0, n1, n2| [n0, n2])]
mod too_few_outputs {}

#[dc_mul(evaluate = |a0, a1| [a0, a0 + a1, a1], evaluate_b = |b0, b1| [b0, b1])]
mod uneven_evaluations {}

#[dc_mul(evaluate = |a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q| [a])]
mod too_many_pieces {}

#[dc_mul(evaluate = |a0, a1| [a0, 1e4000 * 1e4000 * a1])]
mod huge_weight {}

#[dc_mul(points = [0, 1, 2 / 2])]
mod repeated_point {}

#[dc_mul(points = [0, 1, -1, inf])]
mod even_points {}

#[dc_mul(points = [0, 1, infinity])]
mod bad_point {}

#[dc_mul(points = 3)]
mod no_points {}

#[dc_mul(graph = "karatsba")]
mod unknown_graph {}

#[dc_mul(graph = toom3)]
mod unquoted_graph {}

#[dc_mul(graph = "toom3", points = [0, 1, inf])]
mod two_schemes {}

#[dc_mul(graph = "toom3", graph = "toom4")]
mod repeated_argument {}

#[dc_mul(graph = "toom3", treshold = 8)]
mod unknown_argument {}

#[dc_mul(graph = "toom3", threshold = 1)]
mod bad_threshold {}

#[dc_mul(graph = "toom3", crate = "polymul")]
mod bad_path {}

#[dc_mul("toom3")]
mod no_key {}

#[dc_mul]
mod no_scheme {}

#[dc_mul(graph = "toom3")]
fn no_module() {}

fn main() {
    // The callers of a faulty module add no errors.
    let _ = wrong_output::mul(&polymul::F64, &[1.0], &[1.0]);
    no_module();
}
