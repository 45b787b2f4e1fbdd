//! Random equations: both methods give the same terms, and those satisfy the equation in the arithmetic of `Over`.

use crate::{Random, seeds};
use polymul::series::Over;
use polymul::{BigRational, Equation, Error, Method, NumRing, Ring, Series, Zp};

enum Expr {
    Number(i64),
    Variable,
    Unknown,
    Binary(char, Box<Expr>, Box<Expr>),
    Power(Box<Expr>, i64),
    /// Of an argument that is made to start at 0 or 1.
    Call(&'static str, Box<Expr>),
}

impl Expr {
    fn random(random: &mut Random, depth: usize, is_polynomial: bool) -> Self {
        let choice = random.below(if depth == 0 {
            4
        } else if is_polynomial {
            12
        } else {
            15
        });
        let (operator, function) = (
            random.pick(&['+', '+', '-', '*', '*']),
            random.pick(&["exp", "sin", "log", "sqrt", "atan", "1/"]),
        );
        let size = random.pick(&[2, 2, 3, 5]);
        let mut operand = || Box::new(Self::random(random, depth - 1, is_polynomial));
        match choice {
            0 => Self::Number(size),
            1 => Self::Variable,
            2 | 3 => Self::Unknown,
            4..10 => Self::Binary(operator, operand(), operand()),
            10 | 11 => Self::Power(operand(), size),
            _ => Self::Call(function, operand()),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Variable => "x".into(),
            Self::Unknown => "y".into(),
            Self::Binary(operator, a, b) => format!("({} {operator} {})", a.text(), b.text()),
            Self::Power(base, exponent) => format!("({}^{exponent})", base.text()),
            Self::Call(name @ ("exp" | "sin" | "atan"), of) => format!("{name}(x*{})", of.text()),
            Self::Call(name, of) => format!("({name}(1 + x*{}))", of.text()),
        }
    }

    fn value<'r, R: Ring>(&self, x: &Over<'r, R>, y: &Over<'r, R>) -> Result<Over<'r, R>, Error> {
        let mut value = match self {
            Self::Number(number) => x.pow(0)? * *number,
            Self::Variable => x.clone(),
            Self::Unknown => y.clone(),
            Self::Binary('+', a, b) => a.value(x, y)? + b.value(x, y)?,
            Self::Binary('-', a, b) => a.value(x, y)? - b.value(x, y)?,
            Self::Binary(_, a, b) => a.value(x, y)? * b.value(x, y)?,
            Self::Power(base, exponent) => base.value(x, y)?.pow(*exponent)?,
            Self::Call(name, of) => match (*name, x * of.value(x, y)?) {
                ("exp", small) => small.exp()?,
                ("sin", small) => small.sin()?,
                ("atan", small) => small.atan()?,
                ("log", small) => (1 + small).log()?,
                ("sqrt", small) => (1 + small).sqrt()?,
                (_, small) => (1 / (1 + small))?,
            },
        };
        value.truncate(y.len());
        Ok(value)
    }
}

/// Returns whether Newton's method took the equation.
fn check<R: Ring>(ring: &R, seed: u64, n: usize) -> Result<bool, Error> {
    let random = &mut Random(seed);
    let (order, start) = (random.pick(&[0, 1, 1, 2]), random.pick(&[0, 0, 1, -2]));
    let [factor, right] = [2, 3].map(|depth| Expr::random(random, depth, seed.is_multiple_of(2)));
    let text =
        format!("(1 + x*{})*y{} = {start} + x*{}", factor.text(), "'".repeat(order), right.text());
    let (equation, initial) = (Equation::parse(&text, &[])?, &[start, 1][..order.max(1)]);
    let solve = |method| equation.clone().method(method).solve_from_integers(ring, &[], initial, n);

    let terms = solve(Method::Relaxed)?;
    assert_eq!(solve(Method::Auto)?, terms, "{text}");
    let x = (0..n).map(|degree| ring.int((degree == 1).into())).collect::<Series<_>>().over(ring);
    let y = terms[0].clone().over(ring);
    let highest = (0..order).try_fold(y.clone(), |series, _| series.derivative())?;
    let residual = (1 + &x * factor.value(&x, &y)?) * highest - start - &x * right.value(&x, &y)?;
    assert!(
        residual.len() >= n - order && residual.iter().all(|term| ring.is_zero(term)),
        "{text}"
    );
    match solve(Method::Newton) {
        Err(Error::UnsupportedMethod { .. }) => Ok(false),
        by_newton => {
            assert_eq!(by_newton?, terms, "{text}");
            Ok(true)
        }
    }
}

#[test]
fn modulo_primes() {
    let rings = [998_244_353, u64::MAX - 58].map(|prime| Zp::new(prime).unwrap());
    let by_newton = seeds(80).filter(|&seed| {
        check(&rings[seed as usize / 2 % 2], seed, 3 + 37 * seed as usize % 400).unwrap()
    });
    assert!(5 * by_newton.count() > seeds(80).count());
}

#[test]
fn over_the_rationals() {
    let by_newton =
        seeds(30).filter(|&seed| check(&NumRing::<BigRational>::new(), !seed, 18).unwrap());
    assert!(by_newton.count() > 0);
}

/// Sums of monomials in x, y and y' have many common factors. With all values 1 at the start, the weights of the terms
/// without x add up to the constant, and the slope in y' is positive.
#[test]
fn implicit_sums_of_monomials() -> Result<(), Error> {
    let ring = Zp::new(998_244_353)?;
    for seed in seeds(60) {
        let (random, n) = (&mut Random(seed), 20 + 31 * seed as usize % 200);
        let x = Series::from([&[0, 1][..], &vec![0; n - 2]].concat()).over(&ring);
        let mut monomials = vec![[1, 0, 0, 1]];
        monomials.extend((0..2 + random.below(5)).map(|_| {
            [&[1, 2, 7][..], &[0, 0, 1, 3], &[0, 1, 2, 3], &[0, 1, 2]].map(|own| random.pick(own))
        }));
        let constant: i64 = monomials.iter().filter(|own| own[1] == 0).map(|own| own[0]).sum();
        let terms =
            monomials.iter().map(|[weight, i, j, k]| format!("{weight} x^{i} y^{j} (y')^{k}"));
        let text = format!("{} = {constant}", terms.collect::<Vec<_>>().join(" + "));
        for method in [Method::Relaxed, Method::Newton] {
            let mut solutions = Equation::parse(&text, &[])?.method(method).solve_from_integers(
                &ring,
                &[],
                &[1, 1],
                n,
            )?;
            let y = solutions.remove(0).over(&ring);
            let mut residual = x.pow(0)? * -constant;
            for &[weight, i, j, k] in &monomials {
                residual = residual + x.pow(i)? * y.pow(j)? * y.derivative()?.pow(k)? * weight;
            }
            assert_eq!(residual[..n - 1], vec![0; n - 1], "{text}");
        }
    }
    Ok(())
}
