//! Draws the Lorenz attractor by sampling, and its Poincaré section by events. The argument names the SVG file.

mod picture;

use picture::Panel;
use polymul::{Crossing, Error, ode_system};

/// The height of the section, which is that of the two fixed points.
const LEVEL: f64 = 27.0;

const BLUE: &str = "#1f5fa8";
const ORANGE: &str = "#d55e00";

struct Attractor {
    /// States at even times.
    curve: Vec<[f64; 3]>,
    /// The states at which the orbit falls through the plane, and those at which it rises.
    section: [Vec<[f64; 3]>; 2],
}

fn attractor(end: f64) -> Result<Attractor, Error> {
    let lorenz = ode_system!(
        "x' = sigma (y - x); y' = x*(rho - z) - y; z' = x y - beta z",
        sigma = 10,
        rho = 28,
        beta = 8 / 3
    );
    let mut orbit = lorenz.integrator(&[1.0, 1.0, 1.0])?;

    let times: Vec<f64> = (2000..6000).map(|hundredths| f64::from(hundredths) / 100.0).collect();
    let mut curve = vec![[0.0; 3]; times.len()];
    orbit.sample(&times, curve.as_flattened_mut())?;

    let (crossings, mut section) =
        ([Crossing::falling(2, LEVEL), Crossing::rising(2, LEVEL)], [Vec::new(), Vec::new()]);
    while let Some(which) = orbit.advance_until(end, &crossings)? {
        section[which].push(std::array::from_fn(|index| orbit.state()[index]));
    }
    Ok(Attractor { curve, section })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "lorenz.svg".into());
    let Attractor { curve, section: [falling, rising] } = attractor(1000.0)?;

    let side = Panel { number: 0, title: "z against x", across: -26.0..26.0, up: 0.0..52.0 };
    let plane = Panel {
        number: 1,
        title: "y against x, where z = 27",
        across: -26.0..26.0,
        up: -26.0..28.0,
    };
    let parts = [
        side.caption(),
        side.curve(curve.iter().map(|&[x, _, z]| [x, z]), BLUE),
        side.curve([[-22.0, LEVEL], [22.0, LEVEL]], "black"),
        plane.caption(),
        plane.dots(falling.iter().map(|&[x, y, _]| [x, y]), BLUE),
        plane.dots(rising.iter().map(|&[x, y, _]| [x, y]), ORANGE),
    ];
    std::fs::write(&path, picture::svg(&parts))?;
    println!("Found {} crossings, and wrote {path}", falling.len() + rising.len());
    Ok(())
}

#[test]
fn the_section_lies_in_its_plane_and_has_both_directions() {
    let [falling, rising] = attractor(100.0).unwrap().section;
    assert!(falling.len() > 40 && falling.len().abs_diff(rising.len()) <= 1);
    for (points, sign) in [(falling, -1.0), (rising, 1.0)] {
        for [x, y, z] in points {
            assert!((z - LEVEL).abs() < 1e-13 && sign * (x * y - 8.0 / 3.0 * z) > 0.0);
        }
    }
}
