//! Every compile error of the macros, with its wording and its place. Each mistake gives one error.

#[test]
fn compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/compile_errors/*.rs");
}
