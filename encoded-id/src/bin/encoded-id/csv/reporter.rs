//! Writes the errors, warnings and progress of a run.

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;
use std::time::{Duration, Instant};

const PAUSE: Duration = Duration::from_millis(500);

pub struct Reporter<'a> {
    errors: &'a mut dyn Write,
    status: &'a mut ExitCode,
    warned: Vec<&'static str>,
    /// When progress is next shown, if ever.
    due: Option<Instant>,
    /// The width of the progress line that is showing.
    shown: usize,
}

impl<'a> Reporter<'a> {
    pub fn new(errors: &'a mut dyn Write, status: &'a mut ExitCode, shows_progress: bool) -> Self {
        let due = shows_progress.then(|| Instant::now() + PAUSE);
        Self { errors, status, warned: Vec::new(), due, shown: 0 }
    }

    pub(super) fn error(&mut self, message: impl Display) {
        self.clear();
        self.write(format!("error: {message}\n"));
        *self.status = ExitCode::FAILURE;
    }

    pub(super) fn warn_once(&mut self, row: usize, warning: &'static str) {
        if !self.warned.contains(&warning) {
            self.warned.push(warning);
            self.clear();
            self.write(format!("warning: row {row}: {warning}\n"));
        }
    }

    pub(super) fn progress(&mut self, rows: usize) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let line = format!("\r{rows} rows");
            (self.due, self.shown) = (Some(Instant::now() + PAUSE), line.len());
            self.write(line);
        }
    }

    fn clear(&mut self) {
        if self.shown > 0 {
            let spaces = " ".repeat(std::mem::take(&mut self.shown));
            self.write(format!("\r{spaces}\r"));
        }
    }

    /// A closed standard error is no reason to stop, as the exit status still tells.
    fn write(&mut self, text: String) {
        let _ = self.errors.write_all(text.as_bytes());
    }
}

impl Drop for Reporter<'_> {
    fn drop(&mut self) {
        self.clear();
    }
}
