//! The gcd over Q(sqrt 2, sqrt 3), against PARI/GP's `gp`, which must be on the path.

use crate::inputs::residues;
use crate::timing::race_of;
use num_bigint::BigInt;
use num_rational::BigRational;
use polymul::{Extension, NumRing, Ring, poly};
use std::error::Error;
use std::io::Write;
use std::process::{Command, Stdio};

type Element = [[BigRational; 2]; 2];

/// Each input is the common factor times a cofactor, both of half its degree and with so many digits.
#[derive(Clone, Copy)]
struct Size {
    degree: usize,
    digits: usize,
}

fn random(Size { degree, digits }: Size, seed: u64) -> Vec<Element> {
    let all_digits = residues(10, 4 * digits * (degree / 2 + 1), seed);
    let mut coordinates = all_digits.chunks(digits).map(|own| {
        let size = own.iter().fold(BigInt::ZERO, |high, &digit| high * 10 + digit);
        BigRational::from(if own[0] % 2 == 0 { size } else { -size })
    });
    (0..=degree / 2)
        .map(|_| [(); 2].map(|()| [(); 2].map(|()| coordinates.next().unwrap())))
        .collect()
}

/// The best of some runs in seconds, on the primitive element `t = sqrt 2 + sqrt 3`, whose index is 8. `nfgcd` is what
/// `gcd` calls, without its conversions.
fn pari_time(a: &[Element], b: &[Element], divisor: &[Element]) -> Result<f64, Box<dyn Error>> {
    let text = |terms: &[Element]| {
        let terms = terms
            .iter()
            .map(|[[one, r], [s, rs]]| format!("{one} + ({r})*r + ({s})*s + ({rs})*r*s"));
        format!("Polrev([{}])", terms.collect::<Vec<_>>().join(", "))
    };
    let script = format!(
        "install(nfgcd, \"GGGDG\");\nT = y^4 - 10*y^2 + 1; t = Mod(y, T); r = (t^3 - 9*t)/2; s = t - r;\n\
         a = lift(2*{}); b = lift(2*{}); g = {};\n\
         start = getwalltime(); h = Mod(1, T) * nfgcd(a, b, T, 8); runs = 1 + 50 \\ (1 + getwalltime() - start);\n\
         round_time() = my(start = getwalltime()); for(j = 1, runs, nfgcd(a, b, T, 8)); getwalltime() - start;\n\
         if(h/pollead(h) == g, print(1. * vecmin(vector(7, k, round_time())) / runs))\n",
        text(a),
        text(b),
        text(divisor)
    );
    let command = Command::new("gp")
        .args(["-q", "-f", "-s", "1G", "-D", "nbthreads=1"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn();
    let mut gp = command.map_err(|error| format!("cannot run gp: {error}"))?;
    gp.stdin.take().ok_or("gp has no input")?.write_all(script.as_bytes())?;
    let milliseconds = String::from_utf8(gp.wait_with_output()?.stdout)?;
    Ok(milliseconds.trim().parse::<f64>().map_err(|_| "the results differ")? / 1e3)
}

pub fn measure() -> Result<String, Box<dyn Error>> {
    let rationals = NumRing::<BigRational>::new();
    let lower = Extension::new(rationals.clone(), [rationals.int(-2), rationals.zero()])?;
    let field = &Extension::new(lower.clone(), [lower.int(-3), lower.zero()])?;
    let by_degree = [20, 50, 200, 800].map(|degree| Size { degree, digits: 6 });
    let by_digits = [25, 100, 400].map(|digits| Size { degree: 50, digits });
    let mut table = String::from("| degree | digits | ratio | our time |\n|---|---|---|---|\n");
    for size in by_degree.into_iter().chain(by_digits) {
        let [a, b] = [2, 3].map(|seed| poly::mul(field, &random(size, 1), &random(size, seed)));
        let peer = pari_time(&a, &b, &poly::gcd(field, &a, &b)?)?;
        let [ours] = race_of!(poly::gcd(field, &a, &b));
        table += &format!(
            "| {} | {} | {:.2} | {:.2} ms |\n",
            size.degree,
            size.digits,
            peer / ours,
            ours * 1e3
        );
    }
    Ok(table)
}
