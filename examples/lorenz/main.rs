//! Draws the Lorenz attractor with a Taylor integrator. The argument names the SVG file.

mod taylor;

use polymul::{F64, Workspace, ode_system};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "lorenz.svg".into());
    let lorenz = ode_system!(
        "x' = sigma (y - x); y' = x*(rho - z) - y; z' = x y - beta z",
        sigma = 10,
        rho = 28,
        beta = 8 / 3
    );

    // With the workspace reused, only the first step allocates.
    let (mut workspace, mut points) = (Workspace::new(), Vec::new());
    let expand = |state: &[f64; 3], series: [&mut [f64]; 3]| {
        lorenz.solve_into(&F64, state, series, &mut workspace)
    };
    let end = taylor::integrate(expand, [1.0, 1.0, 1.0], 50.0, 8, |[x, _, z]| {
        points.push(format!("{x:.2},{:.2}", -z))
    })?;

    let curve = format!(
        r##"<polyline fill="none" stroke="#1f5fa8" stroke-width="0.06" points="{}"/>"##,
        points.join(" ")
    );
    std::fs::write(
        &path,
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="700" height="700" viewBox="-26 -52 52 52">{curve}</svg>"#
        ),
    )?;
    println!("Reached {end:.4?} at t = 50 in {} steps, and wrote {path}", points.len() / 8);
    Ok(())
}

#[test]
fn the_integrator_matches_closed_forms() {
    let (system, mut workspace) =
        (ode_system!("s' = c; c' = -s; p' = p*(1 - p)"), Workspace::new());
    let expand = |state: &[f64; 3], series: [&mut [f64]; 3]| {
        system.solve_into(&F64, state, series, &mut workspace)
    };
    let end = taylor::integrate(expand, [0.0, 1.0, 1e-4], 10.0, 1, |_| {}).unwrap();
    let logistic = 1.0 / (1.0 + 9999.0 * (-10f64).exp());
    for (found, exact) in end.into_iter().zip([10f64.sin(), 10f64.cos(), logistic]) {
        assert!((found - exact).abs() < 1e-13, "{found} for {exact}");
    }
}
