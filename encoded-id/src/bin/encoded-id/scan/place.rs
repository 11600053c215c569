//! Where in its file a scan is.

use std::fmt::{self, Display};
use std::path::Path;

use memchr::memchr_iter;

use super::escaped::Escaped;

/// It displays as `FILE:LINE`.
pub struct Place {
    file: String,
    line: u64,
    is_after_cr: bool,
}

impl Place {
    pub fn new(path: &Path) -> Self {
        let file = if path == Path::new("-") { "stdin".into() } else { path.to_string_lossy() };
        Self { file: Escaped::controls(&file).to_string(), line: 1, is_after_cr: false }
    }

    pub fn file(&self) -> &str {
        &self.file
    }

    /// Lines end in LF, CRLF or CR.
    pub fn advance(&mut self, text: &[u8]) {
        let is_crlf = |&at: &usize| text.get(at + 1) == Some(&b'\n');
        let lone_crs = memchr_iter(b'\r', text).filter(|at| !is_crlf(at)).count();
        let is_counted = self.is_after_cr && text.starts_with(b"\n");
        self.line += (memchr_iter(b'\n', text).count() + lone_crs - usize::from(is_counted)) as u64;
        self.is_after_cr = text.last().map_or(self.is_after_cr, |&last| last == b'\r');
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}
