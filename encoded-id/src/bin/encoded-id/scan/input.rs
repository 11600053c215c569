//! A file in UTF-16, or in any encoding that extends ASCII. UTF-16 is searched as UTF-8, but copied
//! as it came.

use std::collections::VecDeque;
use std::io::{self, Read, Write};

use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE};
use memchr::memchr2;

use crate::not_text;

const CHUNK: usize = 1 << 16;

/// A file's kind is told from this many bytes, and from its whole first line.
const LEAST_START: usize = 10;

pub struct Input<R> {
    reader: R,
    chunk: Vec<u8>,
    /// How many bytes of `chunk` are read, and not yet given out.
    filled: usize,
    utf16: Option<Decoder>,
    /// The UTF-16 that is given out, and not yet copied.
    original: VecDeque<u8>,
}

impl<R: Read> Input<R> {
    pub fn new(reader: R) -> io::Result<Self> {
        let mut input =
            Self { reader, chunk: vec![0; CHUNK], filled: 0, utf16: None, original: [].into() };
        let is_enough = |start: &[u8]| {
            start.len() == CHUNK
                || start.len() >= LEAST_START && memchr2(b'\n', b'\r', start).is_some()
        };
        while !is_enough(&input.chunk[..input.filled]) && input.fill()? {}
        input.utf16 =
            utf16(&input.chunk[..input.filled])?.map(Encoding::new_decoder_without_bom_handling);
        Ok(input)
    }

    /// Reads once, so that a pipe's text is answered as it comes. Returns whether it got any.
    fn fill(&mut self) -> io::Result<bool> {
        loop {
            match self.reader.read(&mut self.chunk[self.filled..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                count => return count.inspect(|count| self.filled += count).map(|count| count > 0),
            }
        }
    }

    /// Adds to `text`, and returns whether there may be more.
    pub fn read(&mut self, text: &mut Vec<u8>) -> io::Result<bool> {
        let has_more = self.filled > 0 || self.fill()?;
        let bytes = &self.chunk[..std::mem::take(&mut self.filled)];
        match &mut self.utf16 {
            None => text.extend_from_slice(bytes),
            Some(decoder) => {
                self.original.extend(bytes);
                let len = text.len();
                text.resize(
                    len + decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(2 * CHUNK),
                    0,
                );
                let (_, _, written, _) = decoder.decode_to_utf8(bytes, &mut text[len..], false);
                text.truncate(len + written);
            }
        }
        Ok(has_more)
    }

    /// Writes the bytes that `text` was read from. Each text that was read must come here once, in
    /// order.
    #[inline]
    pub fn copy(&mut self, text: &[u8], out: &mut impl Write) -> io::Result<()> {
        if self.utf16.is_none() {
            return out.write_all(text);
        }
        // A lone surrogate became U+FFFD, which is as long in UTF-16.
        let utf16_len = |byte: &u8| match byte {
            0x80..0xc0 => 0,
            0xf0.. => 4,
            _ => 2,
        };
        let len = text.iter().map(utf16_len).sum();
        io::copy(&mut (&mut self.original).take(len), out).map(drop)
    }

    /// Writes the last bytes of UTF-16 that ends in the middle of a character.
    pub fn copy_rest(&mut self, out: &mut impl Write) -> io::Result<()> {
        io::copy(&mut self.original, out).map(drop)
    }

    /// Writes new text in the file's encoding.
    pub fn write(&self, text: &str, out: &mut impl Write) -> io::Result<()> {
        let Some(decoder) = &self.utf16 else { return out.write_all(text.as_bytes()) };
        let bytes =
            if decoder.encoding() == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        text.encode_utf16().try_for_each(|unit| out.write_all(&bytes(unit)))
    }
}

/// The kind of UTF-16 that a file has, by its `start`, or an error if it is not text that can be read.
fn utf16(start: &[u8]) -> io::Result<Option<&'static Encoding>> {
    not_text::refuse(start)?;
    let is_ascii = |code: u32| (0x09..0x7f).contains(&code);
    for read in [u32::from_le_bytes, u32::from_be_bytes] {
        let codes = start.as_chunks().0.iter().map(|&bytes| read(bytes));
        if codes.take(2).filter(|&code| code == 0xfeff || is_ascii(code)).count() == 2 {
            return Err(not_text::unreadable("it is UTF-32; save it as UTF-8 or UTF-16"));
        }
    }
    let is_utf16 = |read: fn([u8; 2]) -> u16| {
        let units: Vec<u32> = start.as_chunks().0.iter().map(|&bytes| read(bytes).into()).collect();
        let pairs = units.windows(2).filter(|pair| is_ascii(pair[0]) && is_ascii(pair[1])).count();
        // A byte-order mark alone may be two stray bytes, and a few pairs may be binary data.
        pairs > 0 && (units[0] == 0xfeff || pairs * 4 >= units.len())
    };
    Ok(match (is_utf16(u16::from_le_bytes), is_utf16(u16::from_be_bytes)) {
        (true, _) => Some(UTF_16LE),
        (false, true) => Some(UTF_16BE),
        (false, false) => None,
    })
}
