//! `encode` and `decode`.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use encoded_id::__private::{
    Cause, Codec, Form, Format, FormatKind, KeyRef, KeyType, Keys, MAX_LEN, Setting, Settings,
};
use encoded_id::{Error, Keyring};

use crate::args::{self, Convert, Key};
use crate::lines::{self, Event};
use crate::{Result, complain};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Encode,
    Decode,
}

pub fn run(
    direction: Direction,
    args: &Convert,
    out: &mut impl Write,
    status: &mut ExitCode,
) -> Result<()> {
    let converter = Converter::new(direction, args)?;
    let mut refuse = |what: &str, number: usize, fault: Fault| {
        complain(format_args!("{what} {number}: {fault}"));
        *status = ExitCode::FAILURE;
    };

    if let [value] = args.values.as_slice() {
        converter
            .convert(value, |text| writeln!(out, "{text}"))
            .map_err(|fault| fault.to_string())??;
        return Ok(());
    }
    for (value, number) in args.values.iter().zip(1..) {
        converter.write_line(Ok(value), out, |fault| refuse("value", number, fault))?;
    }
    if args.values.is_empty() {
        // Room for the spaces and quotes around the longest id.
        lines::read(io::stdin().lock(), 2 * MAX_LEN, |event| match event {
            Event::Line(_, Ok(line)) if converter.tidy(line).is_empty() => out.write_all(b"\n"),
            Event::Line(number, line) => {
                converter.write_line(line, out, |fault| refuse("line", number, fault))
            }
            Event::Waiting => out.flush(),
        })?;
    }
    Ok(())
}

enum Fault {
    Line(lines::Unreadable),
    Key(Cause),
    Id(Error),
    LineBreak,
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(lines::Unreadable::TooLong) => Cause::TooLong.fmt(f),
            Self::Line(lines::Unreadable::NotUtf8) => {
                f.write_str("not UTF-8; save the list as UTF-8 or UTF-16")
            }
            Self::Key(Cause::OutOfRange) => {
                f.write_str("the key does not fit the key type; see --key")
            }
            Self::Key(cause) => cause.fmt(f),
            Self::Id(error) => error.fmt(f),
            Self::LineBreak => {
                f.write_str("the key holds a line break; give its id alone, as an argument")
            }
        }
    }
}

struct Converter {
    direction: Direction,
    codec: &'static Codec,
    global_id: bool,
    /// Whether the input is a string key, in which spaces and quotes are data.
    verbatim: bool,
}

impl Converter {
    fn new(direction: Direction, args: &Convert) -> Result<Self> {
        let codec = codec(args)?;
        if args.format == args::Format::Sealed {
            Keyring::from_env()?.install()?;
        }
        let reads_keys =
            direction == Direction::Encode || (args.format == args::Format::Raw && !args.global_id);
        Ok(Self {
            direction,
            codec,
            global_id: args.global_id,
            verbatim: reads_keys && codec.keys.ty == KeyType::String,
        })
    }

    #[inline]
    fn tidy<'a>(&self, value: &'a str) -> &'a str {
        if self.verbatim { value } else { tidy(value) }
    }

    /// A value that fails leaves its line empty, so that rows stay aligned.
    #[inline]
    fn write_line(
        &self,
        value: Result<&str, lines::Unreadable>,
        out: &mut impl Write,
        refuse: impl FnOnce(Fault),
    ) -> io::Result<()> {
        let may_break = self.codec.keys.ty == KeyType::String;
        let write = |text: &str| {
            (!(may_break && text.contains(['\n', '\r']))).then(|| out.write_all(text.as_bytes()))
        };
        match value.map_err(Fault::Line).and_then(|value| self.convert(value, write)) {
            Ok(Some(written)) => written?,
            Ok(None) => refuse(Fault::LineBreak),
            Err(fault) => refuse(fault),
        }
        out.write_all(b"\n")
    }

    /// Lends the result to `write`, which is much faster than moving it out.
    #[inline]
    fn convert<T>(&self, value: &str, write: impl FnOnce(&str) -> T) -> Result<T, Fault> {
        let (codec, value) = (self.codec, self.tidy(value));
        let any_key = Keys { max: None, ..codec.keys };
        match self.direction {
            Direction::Encode => {
                let key = Format::RAW.read(value, any_key, None).map_err(Fault::Key)?.key;
                let id = if self.global_id {
                    codec.global_id(key.view())
                } else {
                    codec.encode(key.view(), None)
                };
                id.as_deref().map(write).map_err(|error| Fault::Id(error.clone()))
            }
            Direction::Decode => {
                let parsed = if self.global_id {
                    codec.parse_global_id(value)
                } else {
                    codec.parse(value, None)
                };
                Ok(match parsed.as_ref().map_err(|error| Fault::Id(error.clone()))?.key.view() {
                    KeyRef::Integer(key) => match i64::try_from(key) {
                        Ok(key) => write(itoa::Buffer::new().format(key)),
                        Err(_) => write(&key.to_string()),
                    },
                    KeyRef::Text(key) => write(key),
                    KeyRef::Uuid(key) => write(&key.to_string()),
                })
            }
        }
    }
}

/// Strips the spaces and quotes that spreadsheets, tickets and chat put around a value.
#[inline]
pub fn tidy(value: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
    if is_plain(value.as_bytes().first()) && is_plain(value.as_bytes().last()) {
        return value;
    }
    value.trim_matches(|c: char| {
        c.is_whitespace()
            || matches!(c, '"' | '\'' | '`' | '“' | '”' | '‘' | '’' | '\u{feff}' | '\u{200b}')
    })
}

/// What the derive would make of the same options.
fn codec(args: &Convert) -> Result<&'static Codec> {
    let owned = [
        ("--padded", args.padded, args::Format::Xor, "xor"),
        ("--prefix", args.prefix.is_some(), args::Format::Sealed, "sealed"),
        ("--url-safe", args.url_safe, args::Format::Global, "global"),
    ];
    if let Some((flag, .., owner)) =
        owned.iter().find(|&&(_, given, owner, _)| given && owner != args.format)
    {
        return Err(format!(
            "{flag} is an option of another format; add `--format {owner}`, or remove it"
        )
        .into());
    }
    let name: &str = args.name.text.clone().leak();
    let namespace: &str = args.namespace.clone().map_or(name, |namespace| namespace.leak());
    if (args.global_id || args.format == args::Format::Global)
        && (namespace.is_empty() || namespace.contains(':'))
    {
        return Err("a namespace cannot be empty or hold a colon; see --namespace".into());
    }

    let digest = args.name.digest;
    let kind = FormatKind::ALL[args.format as usize];
    let flags =
        [("padded", args.padded), ("url_safe", args.url_safe)].into_iter().filter(|&(_, set)| set);
    let prefix = args.prefix.clone().map(|prefix| ("prefix", Setting::Text(prefix.leak())));
    let options: Vec<_> = flags.map(|(name, _)| (name, Setting::Flag)).chain(prefix).collect();
    let format = Format::new(kind, Settings { digest, namespace, options: &options });
    let ty = match args.key {
        Some(Key::I16) => KeyType::I16,
        Some(Key::I32) => KeyType::I32,
        Some(Key::I64) => KeyType::I64,
        Some(Key::U32) => KeyType::U32,
        Some(Key::U64) => KeyType::U64,
        Some(Key::String) => KeyType::String,
        Some(Key::Uuid) => KeyType::Uuid,
        None if args.max_key.is_some() || !kind.spec().takes(KeyType::String) => KeyType::I64,
        None => KeyType::String,
    };
    let current = Form { name, namespace, format, rollback: false, reading: 0 };
    let codec = Codec { keys: Keys { ty, max: args.max_key }, current, accepted: &[] };
    match codec.check_form(0).or_else(|| codec.check_max_key()) {
        Some(message) => Err(message.as_str().into()),
        None => Ok(Box::leak(Box::new(codec))),
    }
}
