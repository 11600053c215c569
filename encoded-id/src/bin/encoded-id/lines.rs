//! Lines of text as people save them, read in constant memory.

use std::io::{self, BufRead, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::not_text;

pub enum Event<'a> {
    /// A line, numbered from 1, without its ending.
    Line(usize, Result<&'a str, Unreadable>),
    /// The input so far is used up, and the next read may block.
    Waiting,
}

pub enum Unreadable {
    TooLong,
    NotUtf8,
}

const CHUNK: usize = 1 << 16;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, with lines that end in LF, CRLF or CR.
pub fn read(
    mut input: impl BufRead,
    max_len: usize,
    handle: impl FnMut(Event<'_>) -> io::Result<()>,
) -> io::Result<()> {
    not_text::refuse(input.fill_buf()?)?;
    // No UTF-8 holds 0xff or 0xfe, and no list starts with a NUL.
    let encoding = match input.fill_buf()? {
        [0xff, ..] | [1..=0x7f, 0, ..] => UTF_16LE,
        [0xfe | 0, ..] => UTF_16BE,
        _ => return split(input, max_len, handle),
    };
    split(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(input), max_len, handle)
}

fn split(
    mut input: impl Read,
    max_len: usize,
    mut handle: impl FnMut(Event<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffer = vec![0; max_len + 1 + CHUNK];
    let (mut kept, mut number, mut after_cr) = (0, 0, false);
    loop {
        let filled = match input.read(&mut buffer[kept..]) {
            Ok(0) if kept == 0 => return Ok(()),
            Ok(0) => {
                return handle(Event::Line(
                    number + 1,
                    text(&buffer[..kept], None, number + 1, max_len),
                ));
            }
            Ok(count) => kept + count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        };
        let chunk = &buffer[..filled];
        // Checked once for the chunk, which is far cheaper than for each short line.
        let valid = str::from_utf8(chunk).ok();
        let mut start = 0;
        while let Some(len) = chunk[start..].iter().position(|byte| matches!(byte, b'\n' | b'\r')) {
            let end = start + len;
            if !(after_cr && len == 0 && chunk[end] == b'\n') {
                number += 1;
                let checked = valid.and_then(|valid| valid.get(start..end));
                handle(Event::Line(number, text(&chunk[start..end], checked, number, max_len)))?;
            }
            (start, after_cr) = (end + 1, chunk[end] == b'\r');
        }
        // Of a line that is too long, only enough is kept to tell that it is.
        kept = (filled - start).min(max_len + 1);
        buffer.copy_within(start..start + kept, 0);
        handle(Event::Waiting)?;
    }
}

#[inline]
fn text<'a>(
    line: &'a [u8],
    checked: Option<&'a str>,
    number: usize,
    max_len: usize,
) -> Result<&'a str, Unreadable> {
    if line.len() > max_len {
        return Err(Unreadable::TooLong);
    }
    let text = checked.or_else(|| str::from_utf8(line).ok()).ok_or(Unreadable::NotUtf8)?;
    Ok(if number == 1 { text.strip_prefix('\u{feff}').unwrap_or(text) } else { text })
}
