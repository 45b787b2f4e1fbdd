//! A line on standard error while the work is long, if that is a terminal.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

/// Shorter work shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);

const TICK: Duration = Duration::from_millis(100);

/// It clears its line when it is dropped.
pub struct Progress {
    bar: ProgressBar,
    watcher: Option<Watcher>,
}

/// The thread that shows the bar, unless it is told first that the work is done.
struct Watcher {
    done: Sender<()>,
    thread: JoinHandle<()>,
}

impl Progress {
    pub fn start() -> Self {
        let (bar, (done, is_done)) = (ProgressBar::hidden(), mpsc::channel());
        let shown = bar.clone();
        let watch = move || {
            if is_done.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                shown.enable_steady_tick(TICK);
            }
        };
        let thread = std::io::stderr()
            .is_terminal()
            .then(|| std::thread::Builder::new().spawn(watch).ok())
            .flatten();
        Self { bar, watcher: thread.map(|thread| Watcher { done, thread }) }
    }

    /// A stage whose length is not known.
    pub fn stage(&self, message: String) {
        self.show("{spinner} {msg} ({elapsed})", message);
    }

    /// One of so many steps.
    pub fn counted_stage(&self, message: String, steps: usize) {
        self.bar.set_length(steps as u64);
        self.show("{spinner} {msg} {wide_bar} {pos}/{len} ({elapsed})", message);
    }

    pub fn advance(&self, steps: usize) {
        self.bar.inc(steps as u64);
    }

    fn show(&self, template: &str, message: String) {
        self.bar.set_style(
            ProgressStyle::with_template(template)
                .unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );
        self.bar.set_message(message);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(Watcher { done, thread }) = self.watcher.take() {
            drop(done);
            let _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}
