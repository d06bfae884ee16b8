//! Standard error: warnings always, and a progress bar on a terminal.
//!
//! No thread drives the bar. Whichever thread has news redraws it.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use embassi::Limits;
use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::text;

/// Quick commands show no bar at all.
const FIRST_DRAW: Duration = Duration::from_millis(300);
const BETWEEN_DRAWS: Duration = Duration::from_millis(80);
/// When a search has its bounds shown, and when it earns the hint.
const SLOW: Duration = Duration::from_millis(250);
const VERY_SLOW: Duration = Duration::from_secs(2);
const HINT: &str = "\nhint: --time-limit SECONDS caps each search; Ctrl-C keeps the finished rows";

/// It is `None` inside unless standard error is a terminal.
#[derive(Clone)]
pub struct Progress(Option<Arc<Mutex<Screen>>>);

struct Screen {
    bar: ProgressBar,
    next_draw: Instant,
    done: u64,
    offers_hint: bool,
    output_is_terminal: bool,
    running: BTreeMap<usize, Search>,
}

/// A query or a pair that is being worked on.
struct Search {
    name: String,
    start: Instant,
    bounds: Option<embassi::Progress>,
}

impl Progress {
    pub fn new() -> Self {
        let screen = || Screen {
            bar: ProgressBar::hidden(),
            next_draw: Instant::now() + FIRST_DRAW,
            done: 0,
            offers_hint: false,
            output_is_terminal: io::stdout().is_terminal(),
            running: BTreeMap::new(),
        };
        Self(
            io::stderr()
                .is_terminal()
                .then(|| Arc::new(Mutex::new(screen()))),
        )
    }

    /// Shows what is being done while there is no end to count towards.
    pub fn status(&self, doing: &str, graphs: usize) {
        self.update(|screen| {
            if screen.is_due() {
                let doing = text::printable(doing);
                screen.bar.set_style(style("{wide_msg}"));
                screen
                    .bar
                    .set_message(format!("{doing}: {} graphs", HumanCount(graphs as u64)));
                screen.show();
            }
        });
    }

    /// Begins to count searches, which `noun` names.
    pub fn count(&self, total: usize, noun: &str, offers_hint: bool) {
        self.clear();
        self.update(|screen| {
            let template =
                format!("[{{bar:20}}] {{pos}}/{{len}} {noun}, {{elapsed}}{{wide_msg}}{{prefix}}");
            screen.bar.set_style(style(&template));
            screen.bar.set_length(total as u64);
            screen.offers_hint = offers_hint;
        });
    }

    /// Notes that a search begins, and returns limits through which it reports its bounds.
    pub fn watch(&self, search: usize, name: impl FnOnce() -> String, limits: Limits) -> Limits {
        if self.0.is_none() {
            return limits;
        }
        let entry = Search {
            name: name(),
            start: Instant::now(),
            bounds: None,
        };
        self.update(|screen| drop(screen.running.insert(search, entry)));
        let progress = self.clone();
        limits.with_observer(move |bounds| {
            progress.update(|screen| {
                screen
                    .running
                    .entry(search)
                    .and_modify(|search| search.bounds = Some(bounds));
                screen.draw_searches();
            });
        })
    }

    pub fn finish(&self, search: usize) {
        self.update(|screen| {
            screen.running.remove(&search);
            screen.done += 1;
            screen.draw_searches();
        });
    }

    pub fn clear(&self) {
        self.update(|screen| {
            std::mem::replace(&mut screen.bar, ProgressBar::hidden()).finish_and_clear()
        });
    }

    /// Writes to standard output without running into the bar. `write` must not warn.
    pub fn printing<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.bar_if(|screen| screen.output_is_terminal) {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    pub fn warn(&self, warning: impl Display) {
        let line = format!("warning: {}\n", text::printable(&warning.to_string()));
        // A closed standard error is no reason to stop.
        let write = || drop(io::stderr().write_all(line.as_bytes()));
        match self.bar_if(|_| true) {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    fn bar_if(&self, is_in_the_way: impl FnOnce(&Screen) -> bool) -> Option<ProgressBar> {
        self.update(|screen| is_in_the_way(screen).then(|| screen.bar.clone()))?
    }

    fn update<T>(&self, change: impl FnOnce(&mut Screen) -> T) -> Option<T> {
        let screen = self.0.as_ref()?;
        Some(change(
            &mut screen.lock().unwrap_or_else(PoisonError::into_inner),
        ))
    }
}

impl Screen {
    fn is_due(&self) -> bool {
        Instant::now() >= self.next_draw
    }

    fn show(&mut self) {
        if self.bar.is_hidden() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.force_draw();
        self.next_draw = Instant::now() + BETWEEN_DRAWS;
    }

    /// Shows the oldest search, since the output waits for that one.
    fn draw_searches(&mut self) {
        if !self.is_due() {
            return;
        }
        let slow = self
            .running
            .values()
            .next()
            .filter(|search| search.start.elapsed() >= SLOW);
        let hints =
            self.offers_hint && slow.is_some_and(|search| search.start.elapsed() >= VERY_SLOW);
        self.bar
            .set_message(slow.map(Search::describe).unwrap_or_default());
        self.bar.set_prefix(if hints { HINT } else { "" });
        self.bar.set_position(self.done);
        self.show();
    }
}

impl Search {
    /// The bounds come first, since a narrow terminal cuts the end off.
    fn describe(&self) -> String {
        let name = text::printable(&self.name);
        match self.bounds.map(|bounds| (bounds.lower, bounds.upper)) {
            Some((lower, Some(upper))) => format!(", bounds {lower} to {upper} for {name}"),
            Some((lower, None)) => format!(", lower bound {lower} for {name}"),
            None => format!(", working on {name}"),
        }
    }
}

fn style(template: &str) -> ProgressStyle {
    let style = ProgressStyle::with_template(template).expect("the templates are fixed");
    style.progress_chars("=> ")
}
