//! Reads a file in blocks, and writes the output in the file's encoding.

use std::borrow::Cow;
use std::io::{self, Read, Write};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::not_text::{self, unreadable};

const BLOCK: usize = 1 << 17;

pub struct Input<R> {
    file: R,
    /// What is read and not yet written. UTF-16 is held as UTF-8.
    pub bytes: Vec<u8>,
    pub is_last: bool,
    utf16: Option<Decoder>,
    block: Vec<u8>,
    is_windows_1252: bool,
}

impl<R: Read> Input<R> {
    /// Reads at least `len` bytes, if the file has them.
    pub fn new(file: R, len: usize) -> io::Result<Self> {
        let mut this = Self {
            file,
            bytes: Vec::new(),
            is_last: false,
            utf16: None,
            block: Vec::new(),
            is_windows_1252: false,
        };
        this.read_block()?;
        not_text::refuse(&this.block)?;
        let encoding: Option<&'static Encoding> = match this.block[..] {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => {
                return Err(unreadable("it is not UTF-8, UTF-16 or Windows-1252"));
            }
            [0xff, 0xfe, ..] | [_, 0, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0, ..] => Some(UTF_16BE),
            _ => None,
        };
        this.utf16 = encoding.map(Encoding::new_decoder_without_bom_handling);
        this.keep_block()?;
        while !this.is_last && this.bytes.len() < len {
            this.advance(0)?;
        }
        Ok(this)
    }

    /// Drops the first `used` bytes, and reads more.
    pub fn advance(&mut self, used: usize) -> io::Result<()> {
        self.bytes.drain(..used);
        self.read_block()?;
        self.keep_block()
    }

    fn read_block(&mut self) -> io::Result<()> {
        self.block.clear();
        self.is_last = self.file.by_ref().take(BLOCK as u64).read_to_end(&mut self.block)? < BLOCK;
        Ok(())
    }

    fn keep_block(&mut self) -> io::Result<()> {
        let Some(decoder) = &mut self.utf16 else {
            self.bytes.extend(&self.block);
            // A character may be cut at the end of a block.
            self.is_windows_1252 = self.is_windows_1252
                || str::from_utf8(&self.bytes)
                    .is_err_and(|error| self.is_last || error.error_len().is_some());
            return Ok(());
        };
        let mut text = String::with_capacity(2 * BLOCK);
        match decoder.decode_to_string_without_replacement(&self.block, &mut text, self.is_last).0 {
            DecoderResult::InputEmpty => self.bytes.extend(text.as_bytes()),
            _ => return Err(unreadable("it is damaged or cut-off UTF-16")),
        }
        Ok(())
    }

    /// `text` in the encoding of `bytes`. `None` if that is Windows-1252, and lacks one of the
    /// characters.
    #[inline]
    pub fn encode<'a>(&self, text: &'a str) -> Option<Cow<'a, [u8]>> {
        if !self.is_windows_1252 {
            return Some(text.as_bytes().into());
        }
        let (bytes, _, is_lossy) = WINDOWS_1252.encode(text);
        (!is_lossy).then_some(bytes)
    }

    /// Writes `bytes`, as UTF-16 if the file was. They must end with a whole character.
    pub fn write(&self, bytes: &[u8], out: &mut impl Write) -> io::Result<()> {
        let Some(decoder) = &self.utf16 else { return out.write_all(bytes) };
        let order =
            if decoder.encoding() == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        let text = str::from_utf8(bytes).map_err(io::Error::other)?;
        out.write_all(&text.encode_utf16().flat_map(order).collect::<Vec<_>>())
    }
}
