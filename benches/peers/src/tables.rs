//! The main tables: for each row and modulus, the geometric mean of the peer's time over ours, and the least.

use crate::inputs::MODULI;
use crate::words::{Work, Work::*, race};
use polymul::__private::Backend;
use polymul::Zp;

#[derive(Clone, Copy)]
pub struct Row {
    /// What the command line selects it by.
    pub key: &'static str,
    title: &'static str,
    work: &'static [Work],
    lens: &'static [usize],
    /// Without one, the best that the processor has.
    backend: Option<Backend>,
}

pub const PRODUCTS: &[Work] = &[Plain, Short, Middle];
pub const FUNCTIONS: &[Work] = &[Inv, Sqrt, Log, Exp];
pub const EQUATIONS: &[Work] = &[Thesis, Riccati, Abel, Cubic];

const fn row(
    key: &'static str,
    title: &'static str,
    work: &'static [Work],
    lens: &'static [usize],
) -> Row {
    Row { key, title, work, lens, backend: None }
}

const LONG_EQUATIONS: Row = row("long-equations", "the same", EQUATIONS, &[5000, 65536]);
const SHORT_EQUATIONS: Row = row("equations", "equations with no symmetry", EQUATIONS, &[300, 500]);
const ISOGENY: Row =
    row("isogeny", "isogeny equation, against odd terms only", &[Isogeny], &[604, 2000]);
const MOTZKIN: Row =
    row("motzkin", "Motzkin's equation, against its recurrence", &[Motzkin], &[1000, 100_000]);
const SHORT_PRODUCTS: Row =
    row("products", "plain, short, middle", PRODUCTS, &[32, 64, 128, 300, 500]);
const LONG_PRODUCTS: Row =
    row("long-products", "plain, short, middle", PRODUCTS, &[4096, 40000, 1 << 20]);
const SHORT_SERIES: Row =
    row("short-series", "inv, sqrt, log, exp", FUNCTIONS, &[8, 16, 25, 51, 81, 128]);
const SERIES: Row = row("series", "inv, sqrt, log, exp", FUNCTIONS, &[500, 4096, 100000]);

pub const ROWS: [Row; 9] = [
    SHORT_EQUATIONS,
    LONG_EQUATIONS,
    ISOGENY,
    MOTZKIN,
    SHORT_PRODUCTS,
    LONG_PRODUCTS,
    row("uneven-products", "plain, short, middle", PRODUCTS, &[4096, 40000, 262145]),
    SHORT_SERIES,
    SERIES,
];

const fn on_avx2(key: &'static str, row: Row) -> Row {
    Row { key, backend: Some(Backend::Avx2), ..row }
}

/// The rows that are held to a narrower back end.
pub const HELD_ROWS: [Row; 10] = [
    on_avx2("avx2-equations", SHORT_EQUATIONS),
    on_avx2("avx2-long-equations", LONG_EQUATIONS),
    on_avx2("avx2-isogeny", ISOGENY),
    on_avx2("avx2-motzkin", MOTZKIN),
    on_avx2("avx2-products", SHORT_PRODUCTS),
    on_avx2("avx2-long-products", LONG_PRODUCTS),
    on_avx2("avx2", Row { lens: &[64, 500, 4096, 65536], ..LONG_PRODUCTS }),
    on_avx2("avx2-short-series", SHORT_SERIES),
    on_avx2("avx2-series", SERIES),
    Row {
        backend: Some(Backend::Scalar),
        ..row("portable", "plain, short, middle, in portable code", PRODUCTS, &[4096, 65536])
    },
];

pub fn all_rows() -> impl Iterator<Item = Row> {
    ROWS.into_iter().chain(HELD_ROWS)
}

pub fn measure(rows: &[Row]) -> String {
    let header = format!(
        "| work | n | {} |\n|---|---|{}\n",
        MODULI.map(|(name, _)| name).join(" | "),
        "---|".repeat(MODULI.len())
    );
    header + &rows.iter().map(Row::measure).collect::<String>()
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// Races some kinds of work at one length, shows the progress, and returns the ratios.
pub fn ratios(work: &[Work], name: &str, ring: &Zp, n: usize) -> Vec<f64> {
    eprint!("{name:>10} {n:>8}");
    let ratio = |&work: &Work| {
        let times = race(work, ring, n);
        eprint!(
            "  {work:?} {:.2}/{:.2} us = {:.2}",
            times.peer * 1e6,
            times.ours * 1e6,
            times.ratio()
        );
        times.ratio()
    };
    let ratios = work.iter().map(ratio).collect();
    eprintln!();
    ratios
}

impl Row {
    pub fn measure(&self) -> String {
        if self.backend.is_some_and(|backend| !backend.is_available()) {
            return String::new();
        }
        eprintln!("{}", self.title);
        let cell = |(name, modulus): (&str, u64)| {
            let ring = Zp::new(modulus).unwrap();
            let ring = self.backend.map_or(ring.clone(), |backend| ring.with_backend(backend));
            let ratios: Vec<f64> =
                self.lens.iter().flat_map(|&n| ratios(self.work, name, &ring, n)).collect();
            format!(
                "{:.2} ({:.2})",
                geometric_mean(&ratios),
                ratios.iter().copied().fold(f64::INFINITY, f64::min)
            )
        };
        let lens: Vec<String> = self.lens.iter().map(usize::to_string).collect();
        format!("| {} | {} | {} |\n", self.title, lens.join(", "), MODULI.map(cell).join(" | "))
    }
}
