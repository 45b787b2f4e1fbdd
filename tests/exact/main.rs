//! The big integers and rationals, against plain arithmetic and against a prime that they do not use.

mod equations;
mod general;
mod numbers;
mod oracle;
mod polynomials;
mod products;
mod recurrences;
mod series;
#[path = "../suite/support.rs"]
#[expect(unused, reason = "the other suite uses the rest")]
mod support;

use std::ffi::OsStr;
use std::process::Command;

/// Under the emulator, if Cargo runs it under one.
fn this_program() -> Command {
    let variable =
        format!("CARGO_TARGET_{}_UNKNOWN_LINUX_GNU_RUNNER", std::env::consts::ARCH.to_uppercase());
    let (runner, program) =
        (std::env::var(variable).unwrap_or_default(), std::env::current_exe().unwrap());
    let mut words = runner.split_whitespace().map(OsStr::new).chain([program.as_os_str()]);
    let mut command = Command::new(words.next().unwrap());
    command.args(words);
    command
}

/// These rings have no back end of their own to set, so the tests of their kernels run again in a process
/// that is held to each narrower one.
#[test]
fn on_every_back_end() {
    for backend in
        support::backends().into_iter().filter(|backend| backend.name() != polymul::backend())
    {
        let mut tests = this_program();
        let run = tests
            .env("POLYMUL_BACKEND", backend.name())
            .args(["products::integers", "numbers::remaindering"]);
        let report = String::from_utf8(run.output().unwrap().stdout).unwrap();
        assert!(report.contains("ok. 3 passed"), "{backend:?}: {report}");
    }
}
