//! Two panels of SVG, side by side.

use std::ops::Range;

/// The width and height of a panel.
const SIDE: f64 = 400.0;

/// A window on a plane, and the panel that shows it.
pub struct Panel {
    pub number: u32,
    pub title: &'static str,
    pub across: Range<f64>,
    pub up: Range<f64>,
}

impl Panel {
    fn place(&self, [across, up]: [f64; 2]) -> String {
        let share =
            |value: f64, range: &Range<f64>| (value - range.start) / (range.end - range.start);
        let left = SIDE * (f64::from(self.number) + share(across, &self.across));
        format!("{left:.1},{:.1}", SIDE * (1.0 - share(up, &self.up)))
    }

    pub fn caption(&self) -> String {
        let middle = SIDE * (f64::from(self.number) + 0.5);
        format!(
            r#"<text x="{middle}" y="20" text-anchor="middle" font-family="sans-serif" font-size="15">{}</text>"#,
            self.title
        )
    }

    pub fn curve(&self, points: impl IntoIterator<Item = [f64; 2]>, colour: &str) -> String {
        let points: Vec<String> = points.into_iter().map(|point| self.place(point)).collect();
        format!(
            r#"<polyline fill="none" stroke="{colour}" stroke-width="0.6" points="{}"/>"#,
            points.join(" ")
        )
    }

    pub fn dots(&self, points: impl IntoIterator<Item = [f64; 2]>, colour: &str) -> String {
        let path: String =
            points.into_iter().map(|point| format!("M{}h0", self.place(point))).collect();
        format!(r#"<path stroke="{colour}" stroke-width="1.6" stroke-linecap="round" d="{path}"/>"#)
    }
}

pub fn svg(parts: &[String]) -> String {
    let size = format!(r#"width="{}" height="{SIDE}""#, 2.0 * SIDE);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size}>\n<rect {size} fill=\"white\"/>\n{}\n</svg>\n",
        parts.join("\n")
    )
}
