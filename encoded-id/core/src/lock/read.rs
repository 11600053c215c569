//! Reads a lock, however an editor or git has saved it.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use super::model::{Lock, LockedStruct, Record};
use super::write::{Check, VERSION};
use crate::declaration::syntax::{self, Literal, Quoted};
use crate::declaration::{Declaration, Line};

const MAX_LEN: usize = 16 << 20;

const RESTORE: &str = "restore the file from version control, and run `encoded-id lock`";

/// What is wrong with a lock file, and what to do about it.
pub struct Damage {
    /// From 1, or 0 if it is the file as a whole.
    line: usize,
    message: String,
}

impl Damage {
    /// The message, after the name of the `file`.
    pub fn of(&self, file: impl Display) -> String {
        match self.line {
            0 => format!("{file}: {}", self.message),
            line => format!("{file}, line {line}: {}", self.message),
        }
    }

    fn new(line: usize, fault: impl Display, remedy: &str) -> Self {
        Self { line, message: format!("{fault}; {remedy}") }
    }
}

impl Lock {
    pub fn open(path: &Path) -> Result<Self, Damage> {
        let mut bytes = Vec::new();
        let read =
            File::open(path).and_then(|file| file.take(MAX_LEN as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|error| Damage { line: 0, message: error.to_string() })?;
        Self::read(&bytes)
    }

    pub fn read(bytes: &[u8]) -> Result<Self, Damage> {
        if bytes.len() > MAX_LEN {
            return Err(Damage::new(0, "it is over 16 MiB, so it is no lock", RESTORE));
        }
        let text = decode(bytes)?;
        let end = if text.contains('\n') { '\n' } else { '\r' };
        let lines = text.trim_start_matches('\u{feff}').split(end).map(str::trim_ascii).zip(1..);
        let lines: Vec<_> =
            lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('#')).collect();

        let Some((&(first, number), rest)) = lines.split_first() else {
            return Err(Damage::new(1, "the file is empty", RESTORE));
        };
        check_merged(&lines)?;
        check_version(first, number)?;
        let Some((("end", _), body)) = rest.split_last() else {
            let last = rest.last().map_or(number, |&(_, number)| number);
            return Err(Damage::new(
                last,
                "the file is cut off here, as it does not close with `end`",
                RESTORE,
            ));
        };

        let mut reader = Reader { lock: Self::default(), open: None };
        for &(line, number) in body {
            reader.line(line).map_err(|(fault, remedy)| Damage::new(number, fault, &remedy))?;
        }
        match (reader.open, body.last()) {
            (Some(_), Some(&(_, number))) => {
                Err(Damage::new(number, "the record has no `check`", RESTORE))
            }
            _ => Ok(reader.lock),
        }
    }
}

/// PowerShell's `>` saves text as UTF-16.
fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Damage> {
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => u16::from_be_bytes,
        _ => {
            return str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
                let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
                Damage::new(line, "this is not UTF-8", RESTORE)
            });
        }
    };
    let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    Ok(String::from_utf16_lossy(&units).into())
}

fn check_version(line: &str, number: usize) -> Result<(), Damage> {
    match line.strip_prefix("version ").and_then(|version| version.parse().ok()) {
        Some(VERSION) => Ok(()),
        Some(version @ 1..) => Err(Damage::new(
            number,
            format_args!("the file is of version {version}, and this release reads {VERSION}"),
            "update encoded-id, both the dependency and the command",
        )),
        _ => Err(Damage::new(number, "a lock starts with its `version`", RESTORE)),
    }
}

fn check_merged(lines: &[(&str, usize)]) -> Result<(), Damage> {
    let is_marker =
        |line: &str| matches!(line.as_bytes(), [a @ (b'<' | b'=' | b'>' | b'|'), b, ..] if a == b);
    match lines.iter().find(|(line, _)| is_marker(line)) {
        Some(&(_, number)) => Err(Damage::new(
            number,
            "this is a conflict marker",
            "take the file from the branch whose ids are in use, and run `encoded-id lock`",
        )),
        None => Ok(()),
    }
}

struct Reader {
    lock: Lock,
    /// The record that has not had its `check` yet, and its name.
    open: Option<(String, Record, Check)>,
}

/// A fault, and its remedy.
type Fault = (String, Cow<'static, str>);

fn fault(text: impl Into<String>) -> Fault {
    (text.into(), RESTORE.into())
}

impl Reader {
    fn line(&mut self, line: &str) -> Result<(), Fault> {
        let (word, rest) = syntax::word(line);
        let form = || {
            let remedy = "update encoded-id if a later release wrote the file, or else restore it";
            rest.parse::<Line>().map_err(|fault| (fault, remedy.into()))
        };
        match (word, &mut self.open) {
            ("strict", None) if rest.is_empty() => self.lock.strict = true,
            ("entity", None) => {
                let line = form()?;
                let (name, keys) = (line.form.name.clone(), line.keys());
                let live = Some(Declaration { keys, forms: vec![line.form] });
                self.open = Some((name, Record { live, ..Record::default() }, Check::new()));
            }
            ("gone", None) => {
                self.open = Some((form()?.form.name, Record::default(), Check::new()))
            }
            ("accept", Some((_, Record { live: Some(live), .. }, _))) => {
                live.forms.push(form()?.into_form())
            }
            ("retired", Some((_, record, _))) => record.retired.push(form()?),
            ("shared", Some((_, record, _))) if rest.is_empty() => record.shared = true,
            ("struct", Some((_, record, _))) => record.structs.push(rest.parse().map_err(fault)?),
            ("check", Some(_)) => return self.close(rest.trim_ascii_start()),
            _ => return Err(fault("this line does not belong here")),
        }
        if let ("entity" | "gone" | "accept" | "retired", Some((.., check))) =
            (word, &mut self.open)
        {
            check.add(line);
        }
        Ok(())
    }

    fn close(&mut self, text: &str) -> Result<(), Fault> {
        let Some((name, record, check)) = self.open.take() else { return Ok(()) };
        let (hex, hash) = text.split_once('-').unwrap_or_default();
        if hash != check.hash() {
            let bytes = hex
                .as_bytes()
                .chunks(2)
                .map(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok());
            let old =
                bytes.collect::<Option<Vec<_>>>().and_then(|bytes| String::from_utf8(bytes).ok());
            let old =
                old.filter(|old| (1..256).contains(&old.len())).unwrap_or_else(|| name.clone());
            let keep = if old == name {
                String::new()
            } else {
                format!(", and keep `name = {}`", Quoted(&old))
            };
            return Err((
                format!("the record of {} was edited, perhaps by a find-and-replace", Quoted(&old)),
                format!("restore the file from version control{keep}").into(),
            ));
        }
        if self.lock.records.contains_key(&name) {
            return Err(fault(format!("{} has a second record", Quoted(&name))));
        }
        self.lock.records.insert(name, record);
        Ok(())
    }
}

impl FromStr for LockedStruct {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut path, mut package, mut file) = (None, None, None);
        for option in syntax::split(text)? {
            match option {
                ("path", Literal::Text(text)) => path = Some(text),
                ("package", Literal::Text(text)) => package = Some(text),
                ("file", Literal::Text(text)) => file = Some(text),
                (name, _) => return Err(format!("a struct has no such `{name}`")),
            }
        }
        let (path, package) = path.zip(package).ok_or("a struct needs its `path` and `package`")?;
        Ok(Self { package, path, file })
    }
}
