//! Standard error: warnings always, and a progress bar on a terminal.
//!
//! No thread drives the bar. Whichever thread has news redraws it.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use embassi::Limits;
use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::text;

/// Quick commands show no bar at all.
const FIRST_DRAW: Duration = Duration::from_millis(300);
const BETWEEN_DRAWS: Duration = Duration::from_millis(80);
/// When a search has its bounds shown, and when it earns the hint.
const SLOW: Duration = Duration::from_millis(250);
const VERY_SLOW: Duration = Duration::from_secs(2);
const HINT: &str = "hint: --time-limit SECONDS caps each search; Ctrl-C keeps the finished rows";
const COUNTING: &str = "[{bar:16}] {pos}/{len} {wide_msg}";
const STATUS: &str = "{wide_msg}";

/// It is `None` inside unless standard error is a terminal.
#[derive(Clone)]
pub struct Progress(Option<Arc<Mutex<Screen>>>);

struct Screen {
    /// It is hidden until it is first drawn.
    bar: ProgressBar,
    is_shared_with_output: bool,
    start: Instant,
    next_draw: Instant,
    searches: Tally,
}

#[derive(Default)]
struct Tally {
    noun: &'static str,
    offers_hint: bool,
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
            bar: hidden_bar(None),
            is_shared_with_output: io::stdout().is_terminal(),
            start: Instant::now(),
            next_draw: Instant::now() + FIRST_DRAW,
            searches: Tally::default(),
        };
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        let can_draw = io::stderr().is_terminal() && !is_dumb;
        Self(can_draw.then(|| Arc::new(Mutex::new(screen()))))
    }

    /// Shows what is being done while there is no end to count towards.
    pub fn status(&self, doing: &str, graphs: usize) {
        if let Some(mut screen) = self.screen() {
            screen.draw(|_| format!("{graphs} graphs, {doing}"));
        }
    }

    /// Begins to count searches, which `noun` names.
    pub fn count(&self, total: usize, noun: &'static str, offers_hint: bool) {
        if let Some(mut screen) = self.screen() {
            screen.restart(Some(total));
            screen.searches = Tally {
                noun,
                offers_hint,
                ..Tally::default()
            };
        }
    }

    /// Notes that a search begins, and returns limits through which it reports its bounds.
    pub fn watch(&self, index: usize, name: impl FnOnce() -> String, limits: Limits) -> Limits {
        let Some(mut screen) = self.screen() else {
            return limits;
        };
        let search = Search {
            name: name(),
            start: Instant::now(),
            bounds: None,
        };
        screen.searches.running.insert(index, search);
        let progress = self.clone();
        limits.with_observer(move |bounds| {
            if let Some(mut screen) = progress.screen() {
                let search = screen.searches.running.entry(index);
                search.and_modify(|search| search.bounds = Some(bounds));
                screen.draw(Screen::describe_searches);
            }
        })
    }

    pub fn finish(&self, index: usize) {
        if let Some(mut screen) = self.screen() {
            screen.searches.running.remove(&index);
            screen.bar.inc(1);
            screen.draw(Screen::describe_searches);
        }
    }

    /// Notes how many of all searches are done, where they are too many to watch.
    pub fn reach(&self, done: u64, total: u64) {
        if let Some(mut screen) = self.screen() {
            screen.bar.set_length(total);
            screen.bar.set_position(done);
            screen.draw(Screen::describe_searches);
        }
    }

    /// Returns limits through which a long search keeps the clock on the bar running.
    pub fn keep_moving(&self, limits: Limits) -> Limits {
        let Some(screen) = self.0.clone() else {
            return limits;
        };
        limits.with_observer(move |_| {
            if let Ok(mut screen) = screen.try_lock() {
                screen.draw(Screen::describe_searches);
            }
        })
    }

    pub fn clear(&self) {
        if let Some(mut screen) = self.screen() {
            screen.restart(None);
        }
    }

    /// Writes whole lines to standard output without running into the bar. `write` must not warn.
    pub fn printing<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.screen().filter(|screen| screen.is_shared_with_output) {
            Some(screen) => screen.bar.suspend(write),
            None => write(),
        }
    }

    pub fn warn(&self, warning: impl Display) {
        let line = format!("warning: {}\n", text::printable(&warning.to_string()));
        // A closed standard error is no reason to stop.
        let write = || drop(io::stderr().write_all(line.as_bytes()));
        match self.screen() {
            Some(screen) => screen.bar.suspend(write),
            None => write(),
        }
    }

    fn screen(&self) -> Option<MutexGuard<'_, Screen>> {
        let screen = self.0.as_ref()?;
        Some(screen.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Screen {
    fn restart(&mut self, total: Option<usize>) {
        self.bar.finish_and_clear();
        self.bar = hidden_bar(total);
    }

    fn draw(&mut self, describe: impl FnOnce(&mut Self) -> String) {
        if Instant::now() >= self.next_draw {
            if self.bar.is_hidden() {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            let message = describe(self);
            self.bar.set_message(text::printable(&message).into_owned());
            self.next_draw = Instant::now() + BETWEEN_DRAWS;
        }
    }

    /// Tells of the oldest search, since the output waits for that one.
    fn describe_searches(&mut self) -> String {
        let oldest = self.searches.running.values().next();
        let older_than = |age| oldest.filter(|search| search.start.elapsed() >= age);
        if self.searches.offers_hint && older_than(VERY_SLOW).is_some() {
            self.searches.offers_hint = false;
            self.bar.set_style(style(&format!("{COUNTING}\n{HINT}")));
        }
        let bounds = older_than(SLOW).map(Search::describe).unwrap_or_default();
        let left = match self.bar.eta().as_secs() {
            0 => String::new(),
            seconds @ ..100 => format!(", about {seconds} s left"),
            _ => format!(", about {} left", HumanDuration(self.bar.eta())),
        };
        let (noun, seconds) = (self.searches.noun, self.start.elapsed().as_secs());
        format!("{noun}, {seconds} s{left}{bounds}")
    }
}

fn hidden_bar(total: Option<usize>) -> ProgressBar {
    let length = total.map(|total| total as u64);
    let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
    bar.with_style(style(if total.is_some() { COUNTING } else { STATUS }))
}

fn style(template: &str) -> ProgressStyle {
    let style = ProgressStyle::with_template(template).expect("the templates are constants");
    style.progress_chars("= ")
}

impl Search {
    /// The bounds come first, since a narrow terminal cuts the end off.
    fn describe(&self) -> String {
        let name = &self.name;
        match self
            .bounds
            .map(|bounds| (bounds.lower_bound, bounds.upper_bound))
        {
            Some((lower, Some(upper))) => format!(", bounds {lower} to {upper} for {name}"),
            Some((lower, None)) => format!(", lower bound {lower} for {name}"),
            None => format!(", working on {name}"),
        }
    }
}
