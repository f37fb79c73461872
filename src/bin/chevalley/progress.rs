//! A progress bar on standard error, for jobs that keep a terminal waiting.

use std::io::{self, IsTerminal};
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

/// The latest report of a job.
struct Latest(Mutex<Stage>);

impl Observer for Latest {
    fn progress(&self, name: &str, done: usize, total: Option<usize>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) =
            Stage { name: name.into(), done, total };
    }
}

/// Runs a job, and shows its progress once it has taken half a second.
pub fn watch<T>(options: Options, job: impl FnOnce(&Options) -> T) -> T {
    if !io::stderr().is_terminal() {
        return job(&options);
    }
    let start = Stage { name: "working".into(), done: 0, total: None };
    let latest = Arc::new(Latest(Mutex::new(start)));
    let options = options.observer(latest.clone());
    thread::scope(|scope| {
        // Dropping the sender ends the display, also when the job panics.
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let runs_on = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if !runs_on(DELAY) {
                return;
            }
            let bar = ProgressBar::no_length().with_elapsed(DELAY);
            while runs_on(REFRESH) {
                let stage = latest.0.lock().unwrap_or_else(PoisonError::into_inner).clone();
                draw(&bar, stage);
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
