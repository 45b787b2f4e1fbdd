use polymul::{F64, ode_solver, ode_system};

fn in_tokens() {
    let _ = ode_solver!(u = t + k).solve(&F64, &[1.0], 5);
    let _ = ode_solver!(u = 1/2x);
    let _ = ode_solver!(u = t +);
    let _ = ode_solver!(u = t * / 2);
    let _ = ode_solver!(u = t % 2);
    let _ = ode_solver!(u = t 2);
    let _ = ode_solver!(u = t = 1);
    let _ = ode_solver!(u = t; u = 1);
    let _ = ode_solver!(u = t/0);
    let _ = ode_solver!(u = sqrt(x));
    let _ = ode_solver!(u = t^2000000);
    let _ = ode_solver!(u = "t");
    let _ = ode_solver!(< u = t);
    let _ = ode_solver!(x^2 = 1);
    let _ = ode_solver!(u - u + x);
    let _ = ode_solver!();
}

fn arguments() {
    let _ = ode_solver!(u = t, k = 2);
    let _ = ode_solver!(u = k*t, k = 2, k = 3);
    let _ = ode_solver!(u = t, 2);
    let _ = ode_solver!(u = g*t, g = &[1.0]);
    let _ = ode_solver!(u = k(x), k = 2);
    let _ = ode_solver!(u = g + g(x), g = &[1.0]);
    let _ = ode_solver!("y' = g'(x)", g = &[1.0]);
    let _ = ode_solver!("y' = 2e-3", e = 1);
    let _ = ode_solver!("y' = abc", a = 1, bc = 2, ab = 3, c = 4);
}

fn values_with_two_readings(text: &str, h: Vec<f64>, u8: f64) {
    let _ = ode_solver!(text);
    let _ = ode_solver!(Self::TEXT, k = 1);
    let _ = ode_solver!(u = k*t, k = 2pi);
    let _ = ode_solver!(u = k*t, k = 1i);
    let _ = ode_solver!(u = k*t, k = 2^3);
    let _ = ode_solver!(u = 2E4 + E4*t, E4 = 1);
    let _ = ode_solver!(u = 2u8 + u8*t, u8);
    let _ = ode_solver!("y' = h(y)", h);
    let _ = ode_solver!(u = g(x^2), g = h);
}

fn in_strings() {
    let _ = ode_solver!("y' = (1 + y");
    let _ = ode_solver!("y' = (1 + y]");
    let _ = ode_solver!("y' = 1 + y)");
    let _ = ode_solver!("y' = 0,5 y");
    let _ = ode_solver!("y' = 1.2.3");
    let _ = ode_solver!(
        "y' = 1
            + k y^2"
    );
    let _ = ode_solver!("y^(4) = y");
    let _ = ode_solver!("y' = x + t");
    let _ = ode_solver!("xy' = 1");
    let _ = ode_solver!("t = z exp(t)");
    let _ = ode_solver!("dy/dx^2 = y");
    let _ = ode_solver!("dy/dy = 1");
    let _ = ode_solver!("diff(y) = y");
    let _ = ode_solver!("p' = q'");
    let _ = ode_solver!("y' = xsin(x)");
    let _ = ode_solver!("y' = erf(y)");
    let _ = ode_solver!("y'(x) = y(1 - y)");
    let _ = ode_solver!("B(z) = 1 + B(z)2");
}

fn substitutions_and_conditions() {
    let _ = ode_solver!("y'' = y^(3/2)/sqrt(x)");
    let _ = ode_solver!("A(A(x)) = x A'(x)");
    let _ = ode_solver!("A(x) = 1 + x A(exp(x) - 1)");
    let _ = ode_solver!("A(x) = 1 + x A(x/(1 - x))");
    let _ = ode_solver!("A(x) = x + Sum_{k>=2} x A(x^k)");
    let _ = ode_solver!("y'' = y, y(0) = 1, y'(1) = 0");
    let _ = ode_solver!("y' = y, y(0) = 1, y(0) = 2");
    let _ = ode_solver!("y' = y, y(0) = x");
    let _ = ode_solver!("y' = y, w(0) = 1");
}

fn systems() {
    let _ = ode_system!("s' = c");
    let _ = ode_system!("s' = c; c' = -s; s' = 1");
    let _ = ode_system!("s' = x'");
}

fn main() {}
