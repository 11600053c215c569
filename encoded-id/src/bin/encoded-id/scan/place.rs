//! Where in its file a scan is.

use std::fmt::{self, Display};
use std::path::Path;

use memchr::memchr2_iter;

use super::fields::Escaped;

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
        for at in memchr2_iter(b'\n', b'\r', text) {
            let is_after_cr = if at == 0 { self.is_after_cr } else { text[at - 1] == b'\r' };
            self.line += u64::from(text[at] == b'\r' || !is_after_cr);
        }
        self.is_after_cr = text.last().map_or(self.is_after_cr, |&last| last == b'\r');
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}
