//! Refuses a FLINT without `fft_small`, which would be several times slower than the real peer.

fn main() {
    let include = std::env::var("DEP_FLINT_INCLUDE_DIR").expect("flint3-sys names its headers");
    let config = std::fs::read_to_string(format!("{include}/flint/flint-config.h"))
        .expect("FLINT's configuration header");
    if !config.lines().any(|line| line.starts_with("#define FLINT_HAVE_FFT_SMALL")) {
        println!(
            "cargo::error=FLINT was built without fft_small. Run `cargo clean`, and build from inside benches/peers so that its CFLAGS apply"
        );
    }
}
