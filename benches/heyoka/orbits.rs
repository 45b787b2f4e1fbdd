//! Our side of `race.py`. It answers each line `PROBLEM one|many END VALUES...` with `SECONDS STEPS VALUES...`.

use polymul::ode_system;
use std::error::Error;
use std::time::Instant;

/// The gravity among bodies, each followed by the others with their masses.
macro_rules! gravity {
    ($([$x:ident $y:ident $z:ident]: $([$a:ident $b:ident $c:ident $mass:literal])*;)*) => {
        ode_system! {$(
            diff($x, t, 2) = $(+ $mass * (($a - $x) / (($a - $x)^2 + ($b - $y)^2 + ($c - $z)^2)^(3/2)))*;
            diff($y, t, 2) = $(+ $mass * (($b - $y) / (($a - $x)^2 + ($b - $y)^2 + ($c - $z)^2)^(3/2)))*;
            diff($z, t, 2) = $(+ $mass * (($c - $z) / (($a - $x)^2 + ($b - $y)^2 + ($c - $z)^2)^(3/2)))*;
        )*}
    };
}

fn answer(line: &str) -> Result<String, Box<dyn Error>> {
    let words: Vec<&str> = line.split_whitespace().collect();
    let [problem, mode, end, values @ ..] = &words[..] else {
        return Err("the line is too short".into());
    };
    let end: f64 = end.parse()?;
    let mut states = values.iter().map(|value| value.parse()).collect::<Result<Vec<f64>, _>>()?;
    let started = Instant::now();
    macro_rules! integrate {
        ($system:expr) => {{
            let system = $system;
            if *mode == "many" {
                system.integrate_many(&mut states, 0.0..end)?;
                0
            } else {
                let mut orbit = system.integrator(&states)?;
                orbit.advance_to(end)?;
                states.copy_from_slice(orbit.state());
                orbit.steps()
            }
        }};
    }
    let steps = match *problem {
        "pendulum" => integrate!(ode_system!("q' = v; v' = -sin(q)")),
        "lorenz" => integrate!(ode_system!("x' = 10 (y - x); y' = x*(28 - z) - y; z' = x y - 8z/3")),
        "henon-heiles" => integrate!(ode_system!("x'' = -x - 2 x y; y'' = -y - x^2 + y^2")),
        "kepler" => integrate!(ode_system!("x'' = -x/(x^2 + y^2)^(3/2); y'' = -y/(x^2 + y^2)^(3/2)")),
        "three-body" => integrate!(ode_system!(
            "x' = p + y; y' = q - x; z' = r;
             p' = q - 0.99 (x - 0.01)/((x - 0.01)^2 + y^2 + z^2)^(3/2) - 0.01 (x + 0.99)/((x + 0.99)^2 + y^2 + z^2)^(3/2);
             q' = -p - 0.99 y/((x - 0.01)^2 + y^2 + z^2)^(3/2) - 0.01 y/((x + 0.99)^2 + y^2 + z^2)^(3/2);
             r' = -0.99 z/((x - 0.01)^2 + y^2 + z^2)^(3/2) - 0.01 z/((x + 0.99)^2 + y^2 + z^2)^(3/2)"
        )),
        "six-body" => integrate!(gravity! {
            [x0 y0 z0]: [x1 y1 z1 0.001] [x2 y2 z2 0.001] [x3 y3 z3 0.001] [x4 y4 z4 0.001] [x5 y5 z5 0.001];
            [x1 y1 z1]: [x0 y0 z0 1] [x2 y2 z2 0.001] [x3 y3 z3 0.001] [x4 y4 z4 0.001] [x5 y5 z5 0.001];
            [x2 y2 z2]: [x0 y0 z0 1] [x1 y1 z1 0.001] [x3 y3 z3 0.001] [x4 y4 z4 0.001] [x5 y5 z5 0.001];
            [x3 y3 z3]: [x0 y0 z0 1] [x1 y1 z1 0.001] [x2 y2 z2 0.001] [x4 y4 z4 0.001] [x5 y5 z5 0.001];
            [x4 y4 z4]: [x0 y0 z0 1] [x1 y1 z1 0.001] [x2 y2 z2 0.001] [x3 y3 z3 0.001] [x5 y5 z5 0.001];
            [x5 y5 z5]: [x0 y0 z0 1] [x1 y1 z1 0.001] [x2 y2 z2 0.001] [x3 y3 z3 0.001] [x4 y4 z4 0.001];
        }),
        _ => return Err(format!("there is no problem `{problem}`").into()),
    };
    let seconds = started.elapsed().as_secs_f64();
    let values: Vec<String> = states.iter().map(|value| format!("{value:?}")).collect();
    Ok(format!("{seconds} {steps} {}", values.join(" ")))
}

fn main() -> Result<(), Box<dyn Error>> {
    for line in std::io::stdin().lines() {
        println!("{}", answer(&line?)?);
    }
    Ok(())
}
