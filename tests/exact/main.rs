//! The big integers and rationals, against plain arithmetic and against a prime that they do not use.

mod equations;
mod general;
mod numbers;
mod oracle;
mod products;
mod recurrences;
mod series;
#[path = "../suite/support.rs"]
#[expect(unused, reason = "the other suite uses the rest")]
mod support;

/// These rings have no back end of their own to set, so the tests of their kernels run again in a process
/// that is held to each narrower one.
#[test]
fn on_every_back_end() {
    for backend in
        support::backends().into_iter().filter(|backend| backend.name() != polymul::backend())
    {
        let mut tests = std::process::Command::new(std::env::current_exe().unwrap());
        let run = tests
            .env("POLYMUL_BACKEND", backend.name())
            .args(["products::integers", "numbers::remaindering"]);
        let report = String::from_utf8(run.output().unwrap().stdout).unwrap();
        assert!(report.contains("ok. 3 passed"), "{backend:?}: {report}");
    }
}
