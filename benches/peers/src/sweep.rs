//! Ratios across lengths, as plots, and the worst single cell of each.

use crate::inputs::MODULI;
use crate::tables::{EQUATIONS, FUNCTIONS, PRODUCTS, geometric_mean, ratios};
use crate::words::Work;
use plotters::prelude::*;
use polymul::Zp;
use std::error::Error;
use std::path::Path;

const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(70, 70, 70),
];

/// From 8 to 2^17 in thirds of a doubling, so that most lengths are far from a power of two.
fn lengths() -> impl Iterator<Item = usize> {
    (9..=51).map(|thirds| (f64::from(thirds) / 3.0).exp2().round() as usize)
}

/// Writes the plots into `folder`, and returns the table of worst cells.
pub fn measure(folder: &Path) -> Result<String, Box<dyn Error>> {
    let mut table =
        String::from("| work | cells | slower than the peer | the worst |\n|---|---|---|---|\n");
    let sweeps: [(&str, &str, &[Work]); 3] = [
        ("products", "Plain, short and middle products", PRODUCTS),
        ("series", "inv, sqrt, log and exp", FUNCTIONS),
        ("equations", "Equations with no symmetry", EQUATIONS),
    ];
    for (name, title, work) in sweeps {
        eprintln!("{title}");
        let (mut cells, mut curves) = (Vec::new(), Vec::new());
        for (label, modulus) in MODULI {
            let ring = Zp::new(modulus)?;
            let point = |n: usize| {
                let ratios = ratios(work, label, &ring, n);
                cells.extend(ratios.iter().zip(work).map(|(&ratio, work)| {
                    (ratio, format!("{work:?}, n = {n}, modulo {label}").to_lowercase())
                }));
                (n as f64, geometric_mean(&ratios))
            };
            curves.push(lengths().map(point).collect());
        }
        plot(&folder.join(format!("{name}.svg")), title, curves)?;
        cells.sort_by(|a, b| a.0.total_cmp(&b.0));
        let losses = cells.iter().filter(|cell| cell.0 < 1.0).count();
        table += &format!(
            "| {title} | {} | {losses} | {:.2}: {} |\n",
            cells.len(),
            cells[0].0,
            cells[0].1
        );
    }
    Ok(table)
}

fn plot(path: &Path, title: &str, curves: Vec<Vec<(f64, f64)>>) -> Result<(), Box<dyn Error>> {
    let area = SVGBackend::new(path, (760, 400)).into_drawing_area();
    area.fill(&WHITE)?;
    let (top, lens) =
        (curves.iter().flatten().map(|point| point.1).fold(1.0, f64::max) * 1.1, 8.0..131_072f64);
    let mut chart = ChartBuilder::on(&area)
        .caption(title, ("sans-serif", 20))
        .margin(14)
        .x_label_area_size(42)
        .y_label_area_size(50)
        .build_cartesian_2d(lens.clone().log_scale(), 0.0..top)?;
    chart
        .configure_mesh()
        .x_desc("terms")
        .y_desc("peer's time over ours")
        .label_style(("sans-serif", 14))
        .x_label_formatter(&|n| format!("{n:.0}"))
        .y_label_formatter(&|ratio| format!("{ratio:.0}"))
        .y_labels(top.min(12.0) as usize + 1)
        .light_line_style(TRANSPARENT)
        .draw()?;
    chart
        .draw_series(LineSeries::new([(lens.start, 1.0), (lens.end, 1.0)], RED.stroke_width(1)))?;
    for ((curve, (label, _)), colour) in curves.into_iter().zip(MODULI).zip(COLOURS) {
        let style = colour.stroke_width(2);
        chart
            .draw_series(LineSeries::new(curve, style))?
            .label(label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperRight)
        .label_font(("sans-serif", 14))
        .background_style(WHITE.mix(0.85))
        .draw()?;
    Ok(area.present()?)
}
