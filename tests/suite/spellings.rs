//! Equations as people write them.

use crate::support::*;
use polymul::{Ring, Zp, ode_solver};

/// Checks that all the solvers give one series from the initial values.
macro_rules! assert_all_solve_to {
    ($expected:expr, $initial:expr; $($solver:expr),* $(,)?) => {{
        let ring = Zp::new(NTT_PRIME).unwrap();
        let expected: Vec<u64> = $expected.iter().map(|&(numerator, denominator)| ring.ratio(numerator, denominator).unwrap()).collect();
        $(assert_eq!($solver.solve(&ring, $initial, expected.len()).unwrap(), expected, "{}", stringify!($solver));)*
    }};
}

#[test]
#[rustfmt::skip]
fn one_equation_in_every_spelling() {
    // 1 / (1 - 2 arctan x)
    assert_all_solve_to!([(1, 1), (2, 1), (4, 1), (22, 3), (40, 3)], &[1];
        ode_solver!((1 + x^2)*u - 2*t^2),
        ode_solver!((1+x**2)*u == 2*t**2),
        ode_solver!((1+x^2)u = 2t^2),
        ode_solver!(< (1+x^2)*u - 2*t^2 >),
        ode_solver! { (1+x^2)*u - k*t^2, k = 2, },
        ode_solver!(< (1+x^2)*u - k*t^2 >, k = 2),
        ode_solver!(< (1+x^2)*u - k*t^2, k = 4/2 >),
        ode_solver!([1 + x^{2}] u = 0x2 * t t),
        ode_solver!((1+x^2)*dy/dx = 2_f64*y^2),
        ode_solver!("(1+x^2) f'(x) = 2 f(x)^2"),
        ode_solver!("(1 + x²)·y′ − 2y² = 0"),
        ode_solver!("(1+t^2)*y' = 2.0*y*y"),
        ode_solver!("(1+x^{2}) dy/dx = 2y^2;"),
        ode_solver!("(1+x^2)*diff(y(x),x) = 2*y(x)^2"),
        ode_solver!("\u{feff}(1 +\u{a0}x^2)\r\n\t* y’ = 20e-1 yy"),
        ode_solver!("theta' = 2 theta^2 / (1 + z^2)"),
        ode_solver!("y' + xxy' = 2y^2"),
        ode_solver!("(1 + s^2) dθ/ds = 2 × θ²"),
        ode_solver!("x(t)' * (1 + t^2)^-1 = 2 x^2 (1 + t^2)⁻²"),
    );
}

#[test]
#[rustfmt::skip]
fn second_derivatives() {
    assert_all_solve_to!([(0, 1), (1, 1), (0, 1), (-1, 6)], &[0, 1];
        ode_solver!("y'' + y = 0"),
        ode_solver!("y″ = -y"),
        ode_solver!("d^2y/dx^2 = -y"),
        ode_solver!("d²x/dt² = -x"),
        ode_solver!("diff(y(x), x, x) = -y(x)"),
        ode_solver!("diff(y, x, 2) = -y"),
    );
}

#[test]
#[rustfmt::skip]
fn precedence_is_that_of_mathematics() {
    assert_all_solve_to!([(1, 1), (-1, 1), (1, 1)], &[1]; ode_solver!(u = -t^2), ode_solver!(u = 0 - t*t), ode_solver!(u = - -t * -t));
    assert_all_solve_to!([(0, 1), (512, 1)], &[0]; ode_solver!(u = 2^3^2), ode_solver!(u = 2^-1*1024), ode_solver!(u = 4^4.5));
    assert_all_solve_to!([(0, 1), (1, 1), (0, 1), (1, 3)], &[0]; ode_solver!(u = 1 + x^2*u));
    assert_all_solve_to!([(1, 1), (0, 1), (1, 4)], &[1]; ode_solver!(u = x/2*t), ode_solver!(u = 0.5xt));
    assert_all_solve_to!([(1, 1), (1, 2), (-3, 8)], &[1]; ode_solver!((2+x)ut^2 = 1), ode_solver!((2+x)*u*t^2 = 1));
}

#[test]
fn a_macro_fragment_stays_whole() {
    macro_rules! doubled {
        ($e:expr) => {
            ode_solver!(u = $e * 2)
        };
    }
    assert_all_solve_to!([(0, 1), (2, 1), (1, 1)], &[0]; doubled!(1 + x));
}

#[test]
fn fragments_stay_whole_in_arguments_and_orders() {
    macro_rules! with_rate {
        ($e:expr, $order:literal, $type:ty) => {
            [
                ode_solver!(u = k, k = $e * 2).solve(&Zp::new(101).unwrap(), &[0], 2).unwrap()[1],
                ode_solver!(u = k, k = ($e * 2)).solve(&Zp::new(101).unwrap(), &[0], 2).unwrap()[1],
                ode_solver!(u = g(x), g = vec![$e * 2])
                    .solve(&Zp::new(101).unwrap(), &[0], 2)
                    .unwrap()[1],
                ode_solver!(u = g(x), g = <$type>::from([$e * 2]))
                    .solve(&Zp::new(101).unwrap(), &[0], 2)
                    .unwrap()[1],
                ode_solver!(diff(y, x, $order) = k, k = 4 * $e)
                    .solve(&Zp::new(101).unwrap(), &[0, 0], 3)
                    .unwrap()[2],
            ]
        };
    }
    let (a, b) = (3, 4);
    assert_eq!(with_rate!(a + b, 2, Vec<u64>), [14; 5]);
}

#[test]
fn a_module_keeps_its_own_fragments_whole() {
    macro_rules! scheme {
        ($visibility:vis, $e:expr) => {
            #[polymul::dc_mul(graph = "karatsuba")]
            $visibility mod with_constant {
                #![allow(dead_code)]
                pub const N: u32 = $e * 2;
                pub fn n() -> u32 {
                    $e * 2
                }
            }
        };
    }
    scheme!(pub(crate), 1 + 2);
    assert_eq!([with_constant::N, with_constant::n()], [6, 6]);
}

#[test]
#[rustfmt::skip]
fn arguments_of_every_form() {
    let (r#gen, k, terms) = (7, 7, vec![7]);
    assert_all_solve_to!([(0, 1), (7, 1)], &[0];
        ode_solver!("y' = gen", r#gen),
        ode_solver!(u = r#gen, r#gen = k),
        ode_solver!(u = k, k = (1/2 + 3) * 2),
        ode_solver!(u = k, k = std::collections::BTreeMap::<u8, u64>::from([(0, 7)])[&0]),
        ode_solver!("y' = 7 + k(y)", k = u8::MIN.into()),
        ode_solver!("y' = 7 + k(x^2)", k),
        ode_solver!("7y' = g^2(x)", g = terms),
    );
}

#[test]
#[rustfmt::skip]
fn a_bracket_after_a_power_holds_the_variable() {
    assert_all_solve_to!([(1, 1), (1, 1), (2, 1), (5, 1), (14, 1)], &[1];
        ode_solver!("C(x) = 1 + xC^2(x)"),
        ode_solver!(C(x) = 1 + x C^{2}(x)),
        ode_solver!("u(x) = 1 + x*u(x)^2"),
        ode_solver!("F(q) = 1 + q F(q)^2"),
    );
    assert_all_solve_to!([(1, 1), (1, 1), (1, 1)], &[1]; ode_solver!("u(t) = 1 + t*u(t)"));
}
