//! `encode` and `decode`.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use encoded_id::catalog::Entry;
use encoded_id::migration::FormatKind;
use encoded_id_core::encoded::MAX_LEN;
use encoded_id_core::key::KeyKind;

use crate::args::ConvertArgs;
use crate::batch::{Batch, ConvertError, Direction, parse_key};
use crate::lines::{self, Event};
use crate::{Result, lock_flags, own_output, pasted, print_error, warn};

pub fn run(
    direction: Direction,
    args: &ConvertArgs,
    out: &mut impl Write,
    status: &mut ExitCode,
) -> Result<()> {
    let converter = Converter::new(direction, args)?;
    let mut refuse = |what: &str, number: usize, fault: ValueFault| {
        print_error(format_args!("{what} {number}: {fault}"));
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
        own_output::refuse_stdin()?;
        let mut waiting = converter.is_faster_in_batches().then(Batch::default);
        let mut refuse = |number, fault| refuse("line", number, fault);
        // Room for the spaces and quotes around the longest id.
        lines::read(io::stdin().lock(), 2 * MAX_LEN, |event| {
            if let Some(batch) = &mut waiting {
                if let Event::Line(number, Ok(line)) = event
                    && let value = converter.tidy(line)
                    && !value.is_empty()
                {
                    return if batch.push(number, value) {
                        Ok(())
                    } else {
                        converter.write_batch(batch, out, &mut refuse)
                    };
                }
                converter.write_batch(batch, out, &mut refuse)?;
            }
            match event {
                Event::Line(_, Ok(line)) if converter.tidy(line).is_empty() => out.write_all(b"\n"),
                Event::Line(number, line) => {
                    converter.write_line(line, out, |fault| refuse(number, fault))
                }
                Event::Waiting => out.flush(),
            }
        })?;
        waiting.iter_mut().try_for_each(|batch| converter.write_batch(batch, out, &mut refuse))?;
    }
    Ok(())
}

/// In `decode 'Order(ord_…)'`, what stands for the NAME is a name and an id.
pub fn with_name(mut args: ConvertArgs) -> Result<ConvertArgs> {
    let first = args.name.text.clone();
    let mut parts = pasted::debug_parts(pasted::tidy(&first)).peekable();
    let uses_lock = parts.peek().is_some() && args.form.is_empty();
    let is_id = |id: &str| pasted::is_xor_shaped(id) || id.contains('_') && !id.contains('(');
    // A name may have parentheses of its own.
    let found = match if uses_lock { args.lock.catalog()? } else { None } {
        Some(catalog) if catalog.get(&first).is_ok() => None,
        Some(catalog) => parts.find(|(name, _)| catalog.get(name).is_ok()),
        None => parts.find(|(_, id)| is_id(id)),
    };
    if let Some((name, _)) = found {
        let id = |value: &String| {
            let own = pasted::debug_parts(pasted::tidy(value)).find(|parts| parts.0 == name);
            own.map_or(value.as_str(), |(_, id)| id).to_owned()
        };
        args.values = [&first].into_iter().chain(&args.values).map(id).collect();
        args.name = name.parse()?;
    }
    Ok(args)
}

enum ValueFault {
    Line(lines::Unreadable),
    Value(ConvertError),
    LineBreak,
}

impl Display for ValueFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(lines::Unreadable::TooLong) => {
                write!(f, "the text is longer than {MAX_LEN} bytes")
            }
            Self::Line(lines::Unreadable::NotUtf8) => {
                f.write_str("not UTF-8; save the list as UTF-8 or UTF-16")
            }
            Self::Value(error) => error.fmt(f),
            Self::LineBreak => {
                f.write_str("the key holds a line break; give its id alone, as an argument")
            }
        }
    }
}

struct Converter {
    direction: Direction,
    entry: Entry,
    global_id: bool,
    /// Whether the input is a string key, in which spaces and quotes are data.
    verbatim: bool,
    has_strings: bool,
}

impl Converter {
    fn new(direction: Direction, args: &ConvertArgs) -> Result<Self> {
        if args.lock.is_named() && !args.form.is_empty() {
            return Err(
                "the lock describes the entity's ids, and so does a flag; remove one".into()
            );
        }
        let catalog = if args.form.is_empty() { args.lock.catalog_or_warn()? } else { None };
        let entry = match catalog {
            Some(catalog) => catalog.get(&args.name.text)?,
            None => {
                args.form.warnings(&args.name.text).for_each(warn);
                args.form.entry(&args.name.text, args.global_id)?
            }
        };
        lock_flags::load_keyring_and_salt(entry, direction == Direction::Encode)?;
        let verbatim = direction.reads_string_keys(entry)
            && (direction == Direction::Encode || !args.global_id);
        let has_strings = entry.__parts().count(KeyKind::String) > 0;
        Ok(Self { direction, entry, global_id: args.global_id, verbatim, has_strings })
    }

    #[inline]
    fn tidy<'a>(&self, value: &'a str) -> &'a str {
        let value = match (self.verbatim, self.global_id) {
            (true, _) => value,
            (false, true) => return pasted::tidy(value),
            (false, false) => self.direction.tidy(self.entry, value),
        };
        if value.ends_with(')') && self.direction == Direction::Decode {
            return self.id_in_debug_text(value).unwrap_or(value);
        }
        value
    }

    /// The id in `Order(ord_…)`, unless the name is another entity's.
    #[cold]
    fn id_in_debug_text<'a>(&self, text: &'a str) -> Option<&'a str> {
        let is_own = |name: &str| self.entry.__forms().any(|(form, _)| form.name == name);
        let (_, id) = pasted::debug_parts(text).find(|(name, _)| is_own(name))?;
        // A `raw` string key or a template may read the whole text. The inside then wins only if
        // another form reads it.
        let form = |text| self.entry.decode(text).ok().map(|(_, legacy)| legacy);
        (form(text).is_none() || form(id).is_some() && form(id) != form(text)).then_some(id)
    }

    /// A value that fails leaves its line empty, so that rows stay aligned.
    #[inline]
    fn write_line(
        &self,
        value: Result<&str, lines::Unreadable>,
        out: &mut impl Write,
        refuse: impl FnOnce(ValueFault),
    ) -> io::Result<()> {
        let write = |text: &str| self.fits_line(text).then(|| out.write_all(text.as_bytes()));
        match value
            .map_err(ValueFault::Line)
            .and_then(|value| self.convert(value, write).map_err(ValueFault::Value))
        {
            Ok(Some(written)) => written?,
            Ok(None) => refuse(ValueFault::LineBreak),
            Err(fault) => refuse(fault),
        }
        out.write_all(b"\n")
    }

    #[inline]
    fn fits_line(&self, text: &str) -> bool {
        !(self.has_strings && text.contains(['\n', '\r']))
    }

    fn is_faster_in_batches(&self) -> bool {
        self.entry.formats().next() == Some(FormatKind::Sealed) && !self.global_id
    }

    fn write_batch(
        &self,
        batch: &mut Batch<usize>,
        out: &mut impl Write,
        refuse: &mut impl FnMut(usize, ValueFault),
    ) -> io::Result<()> {
        batch.convert(self.entry, self.direction, |number, result| {
            match result {
                Ok(text) if self.fits_line(text) => out.write_all(text.as_bytes())?,
                Ok(_) => refuse(number, ValueFault::LineBreak),
                Err(error) => refuse(number, ValueFault::Value(error)),
            }
            out.write_all(b"\n")
        })
    }

    /// Lends the result to `write`, which is much faster than moving it out.
    #[inline]
    fn convert<T>(&self, value: &str, write: impl FnOnce(&str) -> T) -> Result<T, ConvertError> {
        let (entry, value) = (&self.entry, self.tidy(value));
        match self.direction {
            Direction::Encode => {
                let key = parse_key(*entry, value)?;
                let id =
                    if self.global_id { entry.encode_global(&key) } else { entry.encode(&key) };
                id.as_deref().map(write).map_err(|error| ConvertError::Id(error.clone()))
            }
            Direction::Decode => {
                let read =
                    if self.global_id { entry.decode_global(value) } else { entry.decode(value) };
                read.as_ref()
                    .map(|(key, _)| key.with_text(write))
                    .map_err(|error| ConvertError::Id(error.clone()))
            }
        }
    }
}
