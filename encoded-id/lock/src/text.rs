//! The lines of a lock, however an editor or git has saved it.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Read};

const MAX_LEN: usize = 16 << 20;

pub(crate) const RESTORE: &str = "restore the file from version control, and run `encoded-id lock`";

/// What is wrong with a lock file, and what to do about it.
pub struct LockError {
    /// From 1, or 0 if it is the file as a whole.
    line: usize,
    message: String,
}

impl LockError {
    /// The message, after the name of the `file`.
    pub fn of(&self, file: impl Display) -> String {
        match self.line {
            0 => format!("{file}: {}", self.message),
            line => format!("{file}, line {line}: {}", self.message),
        }
    }

    pub(crate) fn new(line: usize, fault: impl Display, remedy: &str) -> Self {
        Self { line, message: format!("{fault}; {remedy}") }
    }
}

/// A line that is neither empty nor a comment.
#[derive(Clone, Copy)]
pub(crate) struct SourceLine<'a> {
    pub(crate) text: &'a str,
    pub(crate) number: usize,
    pub(crate) in_conflict: bool,
}

/// The bytes of `file`, or enough of them to tell that it is too long.
pub fn load(file: io::Result<impl Read>) -> Result<Vec<u8>, LockError> {
    let mut bytes = Vec::new();
    let read = file.and_then(|file| file.take(MAX_LEN as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| LockError { line: 0, message: error.to_string() })?;
    Ok(bytes)
}

pub(crate) fn lines(text: &str) -> Vec<SourceLine<'_>> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    // Each side of a conflict can start with a byte-order mark of its own.
    let lines = text.split(end).map(|line| line.strip_prefix('\u{feff}').unwrap_or(line));
    let lines = lines.map(str::trim_ascii).zip(1..);
    let lines = lines.filter(|(text, _)| !text.is_empty() && !text.starts_with('#'));
    lines.map(|(text, number)| SourceLine { text, number, in_conflict: false }).collect()
}

/// Decodes UTF-8 or UTF-16. PowerShell's `>` saves text as UTF-16.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, LockError> {
    if bytes.len() > MAX_LEN {
        return Err(LockError::new(0, "it is over 16 MiB, so it is no lock", RESTORE));
    }
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => u16::from_be_bytes,
        _ => {
            return str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
                let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
                LockError::new(line, "this is not UTF-8", RESTORE)
            });
        }
    };
    let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    Ok(String::from_utf16_lossy(&units).into())
}
