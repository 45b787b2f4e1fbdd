//! Single cells off the main table's path: other moduli, functions and shapes.

use crate::inputs::MODULI;
use crate::words::{Work, race};
use polymul::Zp;
use std::error::Error;

const OTHER_MODULI: [(&str, u64); 7] = [
    ("2", 2),
    ("17", 17),
    ("65521", 65_521),
    ("2^32", 1 << 32),
    ("10^18", 1_000_000_000_000_000_000),
    ("BabyBear", 15 << 27 | 1),
    ("Goldilocks", u64::MAX - (1 << 32) + 2),
];

const LENS: [usize; 7] = [16, 40, 100, 300, 1500, 10_000, 100_000];

/// The lengths from this one up are reported apart.
const LONG: usize = 100;

struct Cell {
    work: Work,
    modulus: &'static str,
    n: usize,
    ratio: f64,
}

fn moduli() -> impl Iterator<Item = (&'static str, u64)> + Clone {
    MODULI.into_iter().chain(OTHER_MODULI)
}

/// Shows the progress: a line for each work and modulus, with our time in microseconds.
fn cells(
    works: &[Work],
    moduli: &[(&'static str, u64)],
    lens: &[usize],
) -> Result<Vec<Cell>, Box<dyn Error>> {
    let mut cells = Vec::new();
    for &work in works {
        for &(modulus, value) in moduli {
            let ring = Zp::new(value)?;
            let mut line = String::new();
            for &n in lens.iter().filter(|&&n| work.is_possible(&ring, n)) {
                let times = race(work, &ring, n);
                line += &format!("  {n}: {:.2} ({:.2})", times.ratio(), times.ours * 1e6);
                cells.push(Cell { work, modulus, n, ratio: times.ratio() });
            }
            if !line.is_empty() {
                eprintln!("{work:?} {modulus}{line}");
            }
        }
    }
    Ok(cells)
}

/// The worst cells of all.
pub fn measure() -> Result<String, Box<dyn Error>> {
    Ok(summary(cells(Work::ALL, &moduli().collect::<Vec<_>>(), &LENS)?))
}

/// The same for `WORKS:MODULI:LENGTHS`: three lists with commas, where an empty one stands for all.
pub fn measure_chosen(choice: &str) -> Result<String, Box<dyn Error>> {
    let [works, names, lens] = choice.split(':').collect::<Vec<_>>()[..] else {
        return Err("write WORKS:MODULI:LENGTHS, such as inv,exp:17:100,1000".into());
    };
    let is_in = |list: &str, name: &str| {
        list.is_empty() || list.split(',').any(|own| own.eq_ignore_ascii_case(name))
    };
    let works: Vec<_> =
        Work::ALL.iter().copied().filter(|work| is_in(works, &format!("{work:?}"))).collect();
    let moduli: Vec<_> = moduli().filter(|(name, _)| is_in(names, name)).collect();
    let lens = if lens.is_empty() {
        LENS.into()
    } else {
        lens.split(',').map(str::parse).collect::<Result<Vec<_>, _>>()?
    };
    Ok(summary(cells(&works, &moduli, &lens)?))
}

fn summary(mut cells: Vec<Cell>) -> String {
    cells.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
    let mut table = String::from(
        "| terms | cells | below 1.2 | below 1 | the worst |\n|---|---|---|---|---|\n",
    );
    for (title, is_long) in [(format!("below {LONG}"), false), (format!("{LONG} and more"), true)] {
        let own: Vec<_> = cells.iter().filter(|cell| (cell.n >= LONG) == is_long).collect();
        let below = |bound: f64| own.iter().filter(|cell| cell.ratio < bound).count();
        let describe = |Cell { work, modulus, n, ratio }: &Cell| {
            format!("{ratio:.2}: {}, n = {n}, modulo {modulus}", format!("{work:?}").to_lowercase())
        };
        let worst: Vec<_> = own.iter().take(3).map(|cell| describe(cell)).collect();
        table += &format!(
            "| {title} | {} | {} | {} | {} |\n",
            own.len(),
            below(1.2),
            below(1.0),
            worst.join("; ")
        );
    }
    table
}
