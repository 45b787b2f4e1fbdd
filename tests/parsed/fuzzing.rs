//! No text makes `parse` or `solve` panic, or overflow a small stack.

use crate::{Random, seeds};
use polymul::{BigRational, Equation, F64, Method, NumRing, Ring, Zp};

const EQUATIONS: [&str; 14] = [
    "(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6",
    "y'' = k y^2 + g(x), y(0) = 1, y'(0) = 2",
    "A(x) = x*exp(Sum_{k>=1} A(x^k)/k)",
    "z^2 d^2w/dz^2 + z dw/dz + (z^2 - 4)w = 0",
    "A^2 + B^2 = 2 + z B; B^3 + 2A^3 = 3 + z",
    r"\frac{d^2w}{dz^2} = zw + \sqrt[3]{1 + w}",
    "y''[x] + Sin[y[x]] == 0",
    "f = x + x^2 f' + int(f(x^2), x)",
    "H = z MSET(H) + z CYC(z H)",
    "C(x) = (1 - sqrt(1 - 4x))/(2x)",
    "s' = c/(1 + s); c' = -s e^(x c); r = s^2 + c^2",
    "M = 1 + x M + x^2 M^2",
    "(x y')' + y(k x) = y^(2/3), y(1) = 1",
    "y^2 = x^2 + x^3 y(-x)",
];

const PIECES: [&str; 44] = [
    "y",
    "x",
    "u",
    "t",
    "k",
    "g(x)",
    "'",
    "''",
    "^",
    "^2",
    "^-1",
    "^0",
    "^(1/2)",
    "^99999",
    "(",
    ")",
    "{",
    "}",
    "+",
    "-",
    "*",
    "/",
    "/x",
    "/0",
    "=",
    ";",
    ",",
    "0",
    "1",
    "2",
    "1e400",
    "!",
    " exp",
    " log(",
    " sqrt(",
    " PSET(",
    "(x^3)",
    "(0)",
    " d/dx ",
    r"\int_0^x",
    "²",
    "ẏ",
    "\n",
    "_",
];

fn mutated(random: &mut Random) -> String {
    let mut chars: Vec<char> = random.pick(&EQUATIONS).chars().collect();
    for _ in 0..1 + random.below(3) {
        let start = random.below(chars.len() + 1);
        let end = chars.len().min(start + random.pick(&[0, 0, 1, 1, 2, 5]));
        let piece = if random.below(5) == 0 { "" } else { random.pick(&PIECES) };
        chars.splice(start..end, piece.chars());
    }
    chars.into_iter().collect()
}

fn solve_anyhow<R: Ring>(
    equation: &Equation,
    arguments: &[&str],
    ring: &R,
    random: &mut Random,
) -> bool {
    let values = [ring.int(random.pick(&[0, 1, -1, 2])), ring.one()];
    let arguments: Vec<&[R::Elem]> =
        arguments.iter().map(|&name| &values[..1 + usize::from(name == "g")]).collect();
    let initial: Vec<i64> =
        (0..random.below(4)).map(|_| random.pick(&[0, 0, 1, 1, -1, 4])).collect();
    let (method, n) = (
        random.pick(&[Method::Auto, Method::Auto, Method::Newton]),
        random.pick(&[0, 1, 2, 5, 14, 40]),
    );
    let result = equation.clone().method(method).solve_from_integers(ring, &arguments, &initial, n);
    result.is_ok_and(|series| {
        assert!(
            series.len() == equation.unknowns().len()
                && series.iter().all(|terms| terms.len() == n)
        );
        true
    })
}

/// Names the text if its thread panics.
struct Culprit<'a>(&'a str);

impl Drop for Culprit<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the text was {:?}", self.0);
        }
    }
}

fn on_a_small_stack(work: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn mutated_equations() {
    on_a_small_stack(|| {
        let mut solved = 0;
        for seed in seeds(1000) {
            let random = &mut Random(seed);
            let text = mutated(random);
            let (_culprit, choices) = (Culprit(&text), [&[][..], &["k"], &["g"], &["k", "g"]]);
            let parsed = choices
                .into_iter()
                .find_map(|arguments| Some((Equation::parse(&text, arguments).ok()?, arguments)));
            let Some((equation, arguments)) = parsed else { continue };
            let modulus = Zp::new(random.pick(&[2, 9, 101, 998_244_353])).unwrap();
            solved += usize::from(solve_anyhow(&equation, arguments, &modulus, random));
            solved += usize::from(solve_anyhow(&equation, arguments, &F64, random));
            // A huge power of a fraction is a huge result.
            if !text.contains("9999") {
                solved += usize::from(solve_anyhow(
                    &equation,
                    arguments,
                    &NumRing::<BigRational>::new(),
                    random,
                ));
            }
        }
        assert!(50 * solved > seeds(1000).count(), "only {solved} were solved");
    });
}

#[test]
fn texts_at_and_past_the_limits() {
    on_a_small_stack(|| {
        let nested = |open: &str, depth: usize| {
            format!("y = x*{}y{}", open.repeat(depth), ")".repeat(depth))
        };
        let chain: String =
            (0..1500).map(|index| format!("y{index}' = y{}; ", (index + 1) % 1500)).collect();
        let within = [
            nested("(", 250),
            nested("sin(", 120),
            nested("(x + x*", 120),
            format!("y = x{}", " + x y".repeat(5000)),
            chain,
        ];
        for text in within {
            let equation = Equation::parse(&text, &[]).unwrap();
            assert!(
                equation
                    .solve(&Zp::new(101).unwrap(), &[], &vec![0; equation.unknowns().len()], 4)
                    .is_ok()
            );
        }
        let past = [
            nested("(", 100_000),
            format!("y = {}x", "-".repeat(9000)),
            format!("y = x{}", "^2".repeat(9000)),
            "y + ".repeat(100_000),
            " ".repeat(2 << 20),
        ];
        for text in past {
            let message = Equation::parse(&text, &[]).unwrap_err().to_string();
            assert!(message.contains("at most") || message.contains("limit"), "{message}");
        }
    });
}
