//! Markdown tables, printed a row at a time.

use std::cell::{Cell, OnceCell, RefCell};
use std::io::{self, Write};
use std::rc::Rc;

use anyhow::{Context, Result, ensure};

use crate::baseline::Baseline;
use crate::options::Options;

/// Knows which workloads are wanted, and how they went.
pub struct Report<'a> {
    options: &'a Options,
    baseline: Option<Rc<Baseline>>,
    /// The lines that compare us with it.
    compared: RefCell<Vec<String>>,
    ran: Cell<bool>,
    failed: Cell<bool>,
    /// Once printing fails, nothing more is measured.
    print_error: OnceCell<io::Error>,
}

pub struct Table<'a> {
    report: &'a Report<'a>,
    /// Held back until a row needs it.
    head: Option<String>,
}

impl<'a> Report<'a> {
    pub fn new(options: &'a Options, baseline: Option<Rc<Baseline>>) -> Self {
        Self {
            options,
            baseline,
            compared: RefCell::default(),
            ran: Cell::new(false),
            failed: Cell::new(false),
            print_error: OnceCell::new(),
        }
    }

    /// `columns` are those after the workload's name.
    pub fn table(&self, title: &str, columns: &[&str]) -> Table<'_> {
        let (names, rule) = (columns.join(" | "), "--:|".repeat(columns.len()));
        Table {
            report: self,
            head: Some(format!(
                "\n### {title}\n\n| Workload | {names} |\n|---|{rule}"
            )),
        }
    }

    pub fn print_comparison(&self) {
        let lines = self.compared.take();
        let head = self.table("Against the baseline", &Baseline::COLUMNS).head;
        for line in head.filter(|_| !lines.is_empty()).into_iter().chain(lines) {
            self.print(&line);
        }
    }

    pub fn has_failures(self) -> Result<bool> {
        // A reader such as `head` may leave once it has seen enough.
        let print_error = self.print_error.into_inner();
        if let Some(error) = print_error.filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            return Err(error).context("cannot print the tables");
        }
        ensure!(
            self.ran.get(),
            "--only and --skip left no workload of these suites"
        );
        Ok(self.failed.get())
    }

    fn print(&self, line: &str) {
        if let Err(error) = writeln!(io::stdout(), "{line}") {
            self.print_error.get_or_init(|| error);
        }
    }

    fn wants(&self, workload: &str) -> bool {
        let Options { only, skip, .. } = self.options;
        let named = |part: &String| workload.contains(part);
        (only.is_empty() || only.iter().any(named)) && !skip.iter().any(named)
    }
}

impl Table<'_> {
    /// Measures and prints a workload, if it is wanted.
    pub fn row(&mut self, workload: &str, measure: impl FnOnce() -> Result<Vec<String>>) {
        self.rows(workload, || Ok(vec![measure()?]));
    }

    /// The same for a workload with several rows. A failure does not end the run, which may be long.
    pub fn rows(&mut self, workload: &str, measure: impl FnOnce() -> Result<Vec<Vec<String>>>) {
        if !self.report.wants(workload) {
            return;
        }
        self.report.ran.set(true);
        if let Some(head) = self.head.take() {
            self.report.print(&head);
        }
        if self.report.print_error.get().is_some() {
            return;
        }
        let rows = measure().unwrap_or_else(|error| {
            self.report.failed.set(true);
            let reason = format!("FAILED: {error:#}");
            vec![vec![
                reason.replace(|c: char| c == '|' || c.is_control(), " "),
            ]]
        });
        let line = |cells: Vec<String>| format!("| {workload} | {} |", cells.join(" | "));
        for cells in rows {
            self.report.print(&line(cells));
        }
        let compared = self
            .report
            .baseline
            .iter()
            .flat_map(|baseline| baseline.take_rows());
        self.report.compared.borrow_mut().extend(compared.map(line));
    }
}
