//! The growth of the expansion, and the macros under random input.

use super::{Kind, expand};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use quote::quote;

#[test]
fn expansions_grow_linearly() {
    let size = |text: String, kind: Kind| {
        let expansion = expand(quote!([polymul] #text), kind).to_string();
        assert!(!expansion.contains("compile_error"), "{expansion}");
        expansion.len() as f64
    };
    let long = |terms: usize| {
        format!(
            "u = {}",
            (1..=terms).map(|k| format!("{k} x^{} t^{k}", k % 7)).collect::<Vec<_>>().join(" + ")
        )
    };
    let nested = |depth: usize| {
        format!(
            "u = {}",
            (0..depth).fold("1".into(), |inner: String, k| format!("{k} + (x + t) ({inner})"))
        )
    };
    let system = |count: usize| {
        (0..count)
            .map(|k| format!("y{k}' = y{} y{} - y{k} + 8;", (k + 1) % count, (k + 2) % count))
            .collect::<String>()
    };
    assert!(size(long(400), Kind::Single) < 2.2 * size(long(200), Kind::Single));
    assert!(size(nested(100), Kind::Single) < 2.2 * size(nested(50), Kind::Single));
    let large = system(500);
    assert!(!expand(quote!([polymul] #large), Kind::System).to_string().contains("fn term"));
    assert!(size(system(100), Kind::System) < 2.2 * size(system(50), Kind::System));
}

/// Pieces of equations and of their arguments. The compiler's own tests try its grammar.
const FRAGMENTS: [&str; 40] = [
    "u = ", "y' = ", "dy/dx = ", "t", "x", "y", "a", "g(x)", "g", "2", "2u8", "1e3", "0.5t", "3pi",
    "r#a", "+", "-", "*", "/", "^", "=", ";", ",", "<", ">", "&", "(y)", "[1 - t]", "{2}",
    "exp(t)", " ", " ", ", a", ", a = ", ", g = &", "::", ".", "!", "|", "\"t\"",
];

proptest! {
    // `PROPTEST_CASES=1000000` turns this into a long fuzzing run.
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_input_panics(texts in proptest::collection::vec(proptest::collection::vec(proptest::sample::select(&FRAGMENTS[..]), 0..10), 20)) {
        for (text, kind) in texts.iter().flat_map(|text| [(text.concat(), Kind::Single), (text.concat(), Kind::System)]) {
            prop_assert!(!expand(quote!([polymul] #text, a = a, g = g), kind).is_empty());
            if let Ok(tokens) = text.parse::<proc_macro2::TokenStream>() {
                prop_assert!(!expand(quote!([polymul] #tokens), kind).is_empty());
            }
        }
    }
}
