//! Each dialect against the plain spelling.

use crate::parse::tests::{parse, shapes};

fn outline(text: &str, arguments: &[&str]) -> Vec<String> {
    let parsed = parse(text, arguments).unwrap_or_else(|fault| panic!("{text}: {}", fault.message));
    let conditions = parsed.conditions.iter().map(|own| format!("{:?}", own.derivative));
    shapes(&parsed).into_iter().chain(conditions).collect()
}

#[test]
fn each_dialect_gives_the_plain_tree() {
    let cases: &[(&str, &[&str], &str)] = &[
        (
            r"$\frac{d^2 y}{d x^2} = \left(\frac{dy}{dx}\right)^2 \cdot \frac{x}{1 - y}$",
            &[],
            "y'' = y'^2 * (x/(1 - y))",
        ),
        (
            r"y^{\prime\prime} + \sqrt[3]{y} = \sqrt{1 + x}\,\sin y",
            &[],
            "y'' + y^(1/3) = sqrt(1 + x) sin(y)",
        ),
        (
            r"\frac{\mathrm{d}}{\mathrm{d}x}\left[(1-x^{2})\frac{\mathrm{d}w}{\mathrm{d}x}\right] = g_{2} w",
            &["g_2"],
            "((1 - x^2) y')' = g_2 y",
        ),
        (
            r"\begin{cases} \dot{\theta}_1 &= \omega \\ \dot\omega &= \theta_{1} \end{cases};",
            &[],
            "p' = q; q' = p",
        ),
        (r"y(x) = \int_0^x y(t)^2\,dt + \mathrm{e}^{x}", &[], "y = Integral y^2 dx + e^x"),
        ("y(x) = Integral_{t=0..x} y(t) dt", &[], "y = int(y(x), x)"),
        ("x\u{308} = x\u{307} - x", &[], "y'' = y' - y"),
        ("ÿ = 1 + x ÿ^2", &[], "y = 1 + x y^2"),
        (
            "{D[y[x], {x, 2}] == ArcTan[y[x]] E^x, y[0] == 0, y'[0] == 1}",
            &[],
            "y'' = atan(y) e^x; y(0) = 0; y'(0) = 1",
        ),
        ("Derivative[2][y][x] == y[x]", &[], "y'' = y"),
        ("(D@@2)(y)(x) = diff(x*y(x), x), D(y)(0) = 1", &[], "y'' = (x y)', y'(0) = 1"),
        ("D[0, 0](y)(x) == y(x).diff(x, 1)", &[], "y'' = y'"),
        ("'diff(y, x, 2) = %e^x*y", &[], "y'' = e^x y"),
        ("d/dx y = y(1 - y).", &[], "y' = y*(1 - y)"),
        ("y' = sin^2 x cos 2x + x^3/3!", &[], "y' = sin(x)^2 cos(2x) + x^3/6"),
        ("e^2 = 1 + x", &[], "y^2 = 1 + x"),
        ("SEQ = 1 + x SEQ^2", &[], "y = 1 + x y^2"),
        ("CYC(z) = z + CYC(z)^2", &[], "y = x + y^2"),
        ("sec' = sec", &[], "y' = y"),
        ("y' = 1\n + y", &[], "y' = 1 + y"),
    ];
    for (text, arguments, plain) in cases {
        assert_eq!(outline(text, arguments), outline(plain, arguments), "{text}");
    }
}

#[test]
fn or_is_refused() {
    let cases = [
        ("y' = sin x y", "where this argument ends"),
        ("y' = sin x/2", "where this argument ends"),
        ("y' = sin^-1(y)", "its inverse function"),
        ("y' = e^xy", "this exponent could be"),
        ("d/dx y x = 1", "how far this derivative reaches"),
        (r"y(x) = \int_1^x y(t) dt", "runs from 0"),
        ("y(x) = Integral_{t=0..x} x y(t) dt", "cannot hold its limit"),
        ("A(x) = Sum_{k>=0} A(x^k)", "from 1 or 2 up"),
        (r"y' = \frac12", "in braces"),
        (r"y' = \partial y", "has no meaning"),
        ("y' = x!", "follows a whole number"),
        ("y' = k y", "write `y(k)`"),
    ];
    for (text, cause) in cases {
        let message = parse(text, &[]).unwrap_err().message;
        assert!(message.contains(cause), "{text}: {message}");
    }
}
