//! The command, as a process.

use polymul::BigUint;
use std::io::{Read, Write};
use std::process::{Child, Command, Output, Stdio};

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polymul"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn run(arguments: &[&str], input: &[u8]) -> Output {
    let mut child = start(arguments);
    // A command that fails early does not read it.
    let _ = child.stdin.take().unwrap().write_all(input);
    child.wait_with_output().unwrap()
}

#[track_caller]
fn printed(arguments: &[&str], input: &[u8]) -> String {
    let Output { status, stdout, stderr } = run(arguments, input);
    assert!(status.success() && stderr.is_empty(), "{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

/// The options are separated by spaces.
#[track_caller]
fn assert_prints(equation: &str, options: &str, expected: &str) {
    let arguments: Vec<&str> = [equation].into_iter().chain(options.split_whitespace()).collect();
    assert_eq!(printed(&arguments, b""), format!("{expected}\n"));
}

#[track_caller]
fn assert_fails(arguments: &[&str], input: &[u8], code: i32, cause: &str) {
    let Output { status, stdout, stderr } = run(arguments, input);
    let message = String::from_utf8(stderr).unwrap();
    assert!(
        status.code() == Some(code) && stdout.is_empty() && message.contains(cause),
        "{status}: {message}"
    );
}

#[test]
fn each_format() {
    assert_prints("y' = 1 + y^2, y(0) = 0", "-n 6", "x + 1/3*x^3 + 2/15*x^5 + O(x^6)");
    assert_prints("T = x e^T", "-n 5 --egf --format bfile", "0 0\n1 1\n2 2\n3 9\n4 64");
    assert_prints("F(q) = 1 + q F(q)^2", "-n 3", "1 + q + 2*q^2 + O(q^3)");
    assert_prints("y' = x y, y(-1) = 2", "-n 2", "2 - 2*(x + 1) + O((x + 1)^2)");
    let circle = "s'(t) = c; c' = -s";
    assert_prints(circle, "-n 3 --initial 0,1", "s = t + O(t^3)\nc = 1 - 1/2*t^2 + O(t^3)");
    assert_prints(circle, "-n 3 --initial 0,1 --format list", "s: 0, 1, 0\nc: 1, 0, -1/2");
    assert_prints(circle, "-n 1 --initial 0,1 --format bfile", "# s\n0 0\n# c\n0 1");
    let json = printed(&[circle, "-n", "3", "--initial", "0,1", "--format", "json"], b"");
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(
        json["series"][1],
        serde_json::json!({"name": "c", "coefficients": ["1", "0", "-1/2"]})
    );
    assert!(printed(&["y' = y^2", "--plan"], b"").contains("y^2"));
    assert!(printed(&["--plan=dot", "y' = y^2"], b"").starts_with("digraph"));
}

#[test]
fn each_ring() {
    let isogeny = "(1+x^4+x^6) f'^2 = 1 + c f^4 + 16 f^6";
    assert_prints(
        isogeny,
        "--set c=75 --initial 0,1 --mod 101",
        "x + 68*x^5 + 66*x^7 + 60*x^9 + O(x^10)",
    );
    assert_prints(
        "-y' = k y",
        "--set k=1e-7 --initial -1/2 --float -n 2",
        "-0.5 + 5e-8*x + O(x^2)",
    );
    assert_prints(
        "y = g(x) + h(x^2)",
        "--set g=1,-2/3 --set h=[0,5] -n 4 --format list",
        "1, -2/3, 5, 0",
    );
    let two = BigUint::from(2u8);
    for modulus in
        [two.pow(64), two.pow(64) + 1u8, two.pow(300) - 1u8, two.pow(1023), two.pow(1024) - 1u8]
    {
        let terms = printed(
            &["y = 1 - 12345 x y", "-n", "90", "--format", "list", "--mod", &modulus.to_string()],
            b"",
        );
        let last = (&modulus - 12345u32).modpow(&89u8.into(), &modulus);
        assert!(terms.ends_with(&format!(", {last}\n")));
    }
}

#[test]
fn long_terms_are_exact() {
    let trees = printed(&["T = x e^T", "-n", "300", "--egf", "--format", "bfile"], b"");
    assert!(trees.ends_with(&format!("\n299 {}\n", BigUint::from(299u32).pow(298))));
    let powers = printed(&["y = 1 + 3^5000 x y", "-n", "9", "--format", "list"], b"");
    assert!(powers.ends_with(&format!(", {}\n", BigUint::from(3u8).pow(40_000))));
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = "θ' = ω\nω' = -θ\nθ(0) = 0, ω(0) = 1\n";
    let untidy = "# A spring\r\n\r\nθ' = ω  # its angle\r\n  \r\nω' = -θ\r\nθ(0) = 0, ω(0) = 1";
    let marked = format!("\u{feff}{untidy}");
    let saved = [
        marked.clone().into_bytes(),
        untidy.replace("\r\n", "\r").into_bytes(),
        [b"# caf\xe9\n", clean.as_bytes()].concat(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let (expected, path) =
        ("θ = x + O(x^2)\nω = 1 + O(x^2)\n", concat!(env!("CARGO_TARGET_TMPDIR"), "/spring.txt"));
    for bytes in saved {
        std::fs::write(path, &bytes).unwrap();
        assert_eq!(printed(&["--file", path, "-n", "2"], b""), expected);
        assert_eq!(printed(&["-n", "2"], &bytes), expected);
    }
}

#[test]
fn first_mistakes_are_named() {
    assert_fails(&["1/(1-x-x^2)"], b"", 1, "write `y = ...`");
    assert_fails(&["y' = (1+y, y(0)=1"], b"", 1, "never closed");
    assert_fails(&["P = Product_{k>=1} 1/(1-x^k)"], b"", 1, "MSET");
    assert_fails(&["y = sin(pi x)", "--float"], b"", 1, "4*atan(1)");
    assert_fails(&["Cargo.toml"], b"", 1, "--file");
    assert_eq!(printed(&["y = 1/(1-x)", "-n", "2^2", "--format", "list"], b""), "1, 1, 1, 1\n");
}

#[test]
fn floats_have_right_angles_and_no_counts_past_their_range() {
    let numbers = |options: &[&str]| -> Vec<f64> {
        let text = printed(&[options, &["--float", "--format", "list"]].concat(), b"");
        text.split(',').map(|number| number.trim().parse().unwrap()).collect()
    };
    let angles = numbers(&[
        "y = acos(-1) + asin(1) x + asin(-1) x^2 + acos(1/2) x^3 + acos(1) x^4",
        "-n",
        "5",
    ]);
    for (angle, turns) in angles.iter().zip([1.0, 0.5, -0.5, 1.0 / 3.0, 0.0]) {
        assert!((angle - turns * std::f64::consts::PI).abs() < 1e-15, "{angles:?}");
    }
    let counts = numbers(&["y' = y, y(0) = 1", "--egf", "-n", "171"]);
    assert!(counts.len() == 171 && counts.iter().all(|count| (count - 1.0).abs() < 1e-13));
    assert_fails(&["y' = y, y(0) = 1", "--float", "--egf", "-n", "200"], b"", 1, "underflowed");
}

#[test]
fn errors_have_status_1_and_bad_usage_2() {
    assert_fails(&["y' = 1/2x"], b"", 1, "y' = 1/2x\n         ^^^^");
    assert_fails(&["y' = y"], b"", 1, "--initial");
    assert_fails(&["y' = k y"], b"", 1, "--set");
    assert_fails(&["y' = y, y(0) = 1", "--mod", "7"], b"", 1, "7 terms is the most");
    assert_fails(&["y' = y, y(0) = 1", "-n", "1000000000"], b"", 1, "the limit is");
    assert_fails(&["y' = 1 + y^2, y(0) = 0", "-n", "20000000"], b"", 1, "not enough memory");
    assert_fails(&["--file", "no/such/file"], b"", 1, "cannot read no/such/file");
    assert_fails(&[], b"y = 1\n+ x\xb2", 1, "line 2 is neither");
    assert_fails(&[], &vec![b'x'; 5 << 20], 1, "past the limit");
    assert_fails(&[], b"", 2, "there is no equation");
    assert_fails(&["--flaot"], b"", 2, "no such option");
    for options in [
        ["--mod", "1"],
        ["--mod", "2^1024"],
        ["--set", "k"],
        ["--initial", "1,,2"],
        ["--format", "csv"],
        ["-n", "x"],
    ] {
        assert_fails(&["y = x", options[0], options[1]], b"", 2, "invalid value");
    }
    assert_fails(&["y = x", "--float", "--mod", "5"], b"", 2, "cannot be used with");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = start(&["y = 1 + x y", "--mod", "7", "-n", "200000", "--format", "bfile"]);
    child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
    let Output { status, stderr, .. } = child.wait_with_output().unwrap();
    assert!(status.success() && stderr.is_empty());
}
