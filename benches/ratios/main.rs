//! The library against itself: the figures of docs/performance.md that need no peer.
//!
//! `cargo bench --bench ratios --features parallel` prints all; names after `--` choose sections.

mod general;
#[path = "../support/inputs.rs"]
mod inputs;
mod methods;
mod parsed;
mod products;
mod scale;
#[path = "../support/timing.rs"]
mod timing;

const SECTIONS: [(&str, fn()); 11] = [
    ("schemes", products::schemes),
    ("steps", products::steps),
    ("floats", products::floats),
    ("float-errors", products::float_errors),
    ("mod-ring", products::mod_ring),
    ("relaxed", methods::relaxed),
    ("auto", methods::auto),
    ("general", general::general),
    ("parsed", parsed::against_macros),
    ("threads", scale::threads),
    ("memory", scale::memory),
];

fn main() {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [first, job @ ..] = &chosen[..]
        && first == scale::CHILD
    {
        return scale::child(job);
    }
    let single_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for (name, section) in SECTIONS
        .into_iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|other| other == name))
    {
        println!("\n{name}");
        single_thread.install(section);
    }
}

/// Prints one row of a Markdown table.
fn row(title: impl std::fmt::Display, ratios: impl IntoIterator<Item = f64>) {
    println!(
        "| {title} | {} |",
        ratios.into_iter().map(|ratio| format!("{ratio:.2}")).collect::<Vec<_>>().join(" | ")
    );
}

/// Prints a row with the second time over the first, for each of the usual moduli.
fn row_by_modulus(title: &str, times: impl Fn(&polymul::Zp) -> [f64; 2]) {
    row(
        title,
        inputs::MODULI
            .map(|(_, modulus)| times(&polymul::Zp::new(modulus).unwrap()))
            .map(|[first, second]| second / first),
    );
}
