//! What goes to standard error during a run.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use crate::complain;

const PAUSE: Duration = Duration::from_millis(500);

pub struct Report<'a> {
    status: &'a mut ExitCode,
    warned: Vec<&'static str>,
    /// When progress is next shown; never, unless to a terminal.
    due: Option<Instant>,
    /// The width of the progress line that is showing.
    shown: usize,
}

impl<'a> Report<'a> {
    pub fn new(status: &'a mut ExitCode) -> Self {
        Self {
            status,
            warned: Vec::new(),
            due: io::stderr().is_terminal().then(|| Instant::now() + PAUSE),
            shown: 0,
        }
    }

    pub fn bad_cell(&mut self, row: usize, column: &str, cause: impl Display) {
        self.clear();
        complain(format_args!("row {row}, column {column:?}: {cause}"));
        *self.status = ExitCode::FAILURE;
    }

    pub fn warn_once(&mut self, row: usize, warning: &'static str) {
        if !self.warned.contains(&warning) {
            self.warned.push(warning);
            self.clear();
            let _ = writeln!(io::stderr(), "warning: row {row}: {warning}");
        }
    }

    pub fn progress(&mut self, rows: usize) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let line = format!("{rows} rows");
            let _ = write!(io::stderr(), "\r{line}");
            (self.due, self.shown) = (Some(Instant::now() + PAUSE), line.len());
        }
    }

    fn clear(&mut self) {
        if self.shown > 0 {
            let _ = write!(io::stderr(), "\r{}\r", " ".repeat(std::mem::take(&mut self.shown)));
        }
    }
}

impl Drop for Report<'_> {
    fn drop(&mut self) {
        self.clear();
    }
}
