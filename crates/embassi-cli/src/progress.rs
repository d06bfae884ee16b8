//! Standard error: warnings always, and a progress bar on a terminal.
//!
//! No thread drives the bar. Whichever thread has news redraws it.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use console::Term;
use embassi::Limits;

use crate::text;

/// Quick commands show no bar at all.
const FIRST_DRAW: Duration = Duration::from_millis(300);
const BETWEEN_DRAWS: Duration = Duration::from_millis(80);
/// When a search has its bounds shown, and when it earns the hint.
const SLOW: Duration = Duration::from_millis(250);
const VERY_SLOW: Duration = Duration::from_secs(2);
const HINT: &str = "hint: --time-limit SECONDS caps each search; Ctrl-C keeps the finished rows";
const BAR_WIDTH: usize = 16;

/// It is `None` inside unless standard error is a terminal.
#[derive(Clone)]
pub struct Progress(Option<Arc<Mutex<Screen>>>);

struct Screen {
    terminal: Term,
    is_shared_with_output: bool,
    lines_drawn: usize,
    start: Instant,
    next_draw: Instant,
    searches: Tally,
}

#[derive(Default)]
struct Tally {
    noun: &'static str,
    total: usize,
    done: usize,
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
            terminal: Term::buffered_stderr(),
            is_shared_with_output: io::stdout().is_terminal(),
            lines_drawn: 0,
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
            screen.draw(|_| vec![format!("{graphs} graphs, {doing}")]);
        }
    }

    /// Begins to count searches, which `noun` names.
    pub fn count(&self, total: usize, noun: &'static str, offers_hint: bool) {
        if let Some(mut screen) = self.screen() {
            screen.searches = Tally {
                noun,
                total,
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
            screen.searches.done += 1;
            screen.draw(Screen::describe_searches);
        }
    }

    pub fn clear(&self) {
        if let Some(mut screen) = self.screen() {
            screen.erase();
        }
    }

    /// Writes whole lines to standard output without running into the bar. `write` must not warn.
    pub fn printing<T>(&self, write: impl FnOnce() -> T) -> T {
        let mut screen = self.screen().filter(|screen| screen.is_shared_with_output);
        if let Some(screen) = &mut screen {
            screen.erase();
        }
        write()
    }

    pub fn warn(&self, warning: impl Display) {
        let line = format!("warning: {}\n", text::printable(&warning.to_string()));
        let mut screen = self.screen();
        if let Some(screen) = &mut screen {
            screen.erase();
        }
        // A closed standard error is no reason to stop.
        let _ = io::stderr().write_all(line.as_bytes());
    }

    fn screen(&self) -> Option<MutexGuard<'_, Screen>> {
        let screen = self.0.as_ref()?;
        Some(screen.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Screen {
    fn draw(&mut self, describe: impl FnOnce(&Self) -> Vec<String>) {
        if Instant::now() >= self.next_draw {
            let _ = self.replace_with(&describe(self));
            self.next_draw = Instant::now() + BETWEEN_DRAWS;
        }
    }

    fn erase(&mut self) {
        if self.lines_drawn > 0 {
            let _ = self.replace_with(&[]);
        }
    }

    /// Leaves the cursor at the start of the lines, so that an echoed `^C` is erased with them.
    fn replace_with(&mut self, lines: &[String]) -> io::Result<()> {
        let height = std::mem::replace(&mut self.lines_drawn, lines.len()).max(lines.len());
        let columns = usize::from(self.terminal.size().1).saturating_sub(1);
        // Line by line, since some terminals copy the screen to their history when all is cleared.
        for row in 0..height {
            let line = text::printable(lines.get(row).map_or("", String::as_str));
            self.terminal.clear_line()?;
            self.terminal
                .write_line(&console::truncate_str(&line, columns, ""))?;
        }
        self.terminal.move_cursor_up(height)?;
        self.terminal.flush()
    }

    /// Tells of the oldest search, since the output waits for that one.
    fn describe_searches(&self) -> Vec<String> {
        let Tally {
            noun,
            total,
            done,
            offers_hint,
            ref running,
        } = self.searches;
        let bar = "=".repeat(BAR_WIDTH * done / total.max(1));
        let seconds = self.start.elapsed().as_secs();
        let oldest = running.values().next();
        let older_than = |age| oldest.filter(|search| search.start.elapsed() >= age);
        let bounds = older_than(SLOW).map(Search::describe).unwrap_or_default();
        let mut lines = vec![format!(
            "[{bar:BAR_WIDTH$}] {done}/{total} {noun}, {seconds} s{bounds}"
        )];
        if offers_hint && older_than(VERY_SLOW).is_some() {
            lines.push(HINT.into());
        }
        lines
    }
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
