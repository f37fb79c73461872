//! News on standard error of a job that takes long: a bar on a terminal, and any dimension found.

use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use chevalley::{Observer, Options};
use indicatif::{ProgressBar, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);

#[derive(Clone, PartialEq)]
struct Stage {
    name: String,
    done: usize,
    total: Option<usize>,
}

/// The latest report of a job, and the largest dimension that it has found.
struct Latest(Mutex<Stage>, AtomicUsize);

impl Observer for Latest {
    fn progress(&self, name: &str, done: usize, total: Option<usize>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) =
            Stage { name: name.into(), done, total };
    }

    fn infinite_set(&self, dimension: usize) {
        self.1.fetch_max(dimension, Ordering::Relaxed);
    }
}

/// Runs a job, and shows its progress once it has taken half a second.
pub fn watch<T>(options: Options, job: impl FnOnce(&Options) -> T) -> T {
    let start = Stage { name: "working".into(), done: 0, total: None };
    let latest = Arc::new(Latest(Mutex::new(start), AtomicUsize::new(0)));
    let options = options.observer(latest.clone());
    thread::scope(|scope| {
        // Dropping the sender ends the display, also when the job panics.
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let runs_on = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if !runs_on(DELAY) {
                return;
            }
            // It draws nothing unless standard error is a terminal.
            let (bar, mut told) = (ProgressBar::no_length().with_elapsed(DELAY), 0);
            while runs_on(REFRESH) {
                let stage = latest.0.lock().unwrap_or_else(PoisonError::into_inner).clone();
                draw(&bar, stage);
                let dimension = latest.1.load(Ordering::Relaxed);
                if dimension > std::mem::replace(&mut told, dimension) {
                    let _ = bar.suspend(|| announce(dimension));
                }
            }
            bar.finish_and_clear();
        });
        job(&options)
    })
}

fn draw(bar: &ProgressBar, Stage { name, done, total }: Stage) {
    let template = match (done, total) {
        (_, Some(_)) => "{elapsed:>4} {msg} [{bar:30}] {pos}/{len}",
        (0, None) => "{elapsed:>4} {msg}",
        (_, None) => "{elapsed:>4} {msg}: {pos}",
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    bar.set_style(style.progress_chars("=> "));
    bar.set_message(name);
    bar.update(|state| {
        state.set_len(total.unwrap_or(0) as u64);
        state.set_pos(done as u64);
    });
}

fn announce(dimension: usize) -> io::Result<()> {
    writeln!(
        io::stderr(),
        "note: the solutions include a set of dimension {dimension}; the rest of the answer follows"
    )
}
