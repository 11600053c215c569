//! Reads a lock from its lines.

use std::borrow::Cow;
use std::collections::btree_map::Entry;
use std::fs::File;
use std::path::Path;
use std::str::FromStr;

use crate::conflict;
use crate::declaration::syntax::{self, OptionLiteral, Quoted};
use crate::declaration::{Declaration, Line};
use crate::model::{Gone, Lock, LockedStruct, Record, Version};
use crate::text::{LockError, RESTORE, SourceLine, decode, lines, load};
use crate::write::Checksum;

impl Lock {
    pub fn open(path: &Path) -> Result<Self, LockError> {
        Self::read(&load(File::open(path))?)
    }

    pub fn read(bytes: &[u8]) -> Result<Self, LockError> {
        let text = decode(bytes)?;
        let lines = lines(&text);
        if let Some(marker) = lines.iter().find(|line| conflict::marker(line.text).is_some()) {
            let remedy = "run `encoded-id lock`, which merges the two sides";
            return Err(LockError::new(marker.number, "this is a conflict marker", remedy));
        }
        let LockReader { lock, mut repeats, .. } = LockReader::read(&lines)?;
        match repeats.pop() {
            None => Ok(lock),
            Some((number, name, _)) => {
                let fault = format!("{} has a second record", Quoted(&name));
                Err(LockError::new(number, fault, "run `encoded-id lock`, which merges the two"))
            }
        }
    }

    /// Reads a file that git may have merged. Gives a lock for each side of a conflict, and one for
    /// each second record of an entity, which git leaves when it pairs the wrong records.
    pub fn read_sides(bytes: &[u8]) -> Result<Vec<Self>, LockError> {
        let (text, mut locks) = (decode(bytes)?, Vec::new());
        for side in conflict::sides(&lines(&text))? {
            let LockReader { lock, repeats, .. } = LockReader::read(&side)?;
            locks.push(lock);
            locks.extend(repeats.into_iter().map(|(_, name, record)| Self {
                records: [(name, record)].into(),
                ..Self::default()
            }));
        }
        Ok(locks)
    }
}

fn version(line: &SourceLine) -> Result<Version, LockError> {
    match line.text.strip_prefix("version ").and_then(|version| version.parse::<u64>().ok()) {
        Some(1) => Ok(Version::V1),
        Some(2) => Ok(Version::V2),
        Some(version @ 3..) => Err(LockError::new(
            line.number,
            format_args!("the file is of version {version}, and this release reads 1 and 2"),
            "update encoded-id, both the dependency and the command",
        )),
        _ => Err(LockError::new(line.number, "a lock starts with its `version`", RESTORE)),
    }
}

struct LockReader {
    lock: Lock,
    /// Each record of a name that the lock already has, with the number of its last line.
    repeats: Vec<(usize, String, Record)>,
    open: Option<OpenRecord>,
}

/// A record whose closing `check` line has not been read yet.
struct OpenRecord {
    name: String,
    record: Record,
    check: Checksum,
    in_conflict: bool,
    /// Whether the record is only partly inside a conflict. Git may then have put one side's edit
    /// beside the other side's `check`, so the hash is not compared.
    is_split: bool,
}

/// A fault, and its remedy.
type LineFault = (String, Cow<'static, str>);

fn fault(text: impl Into<String>) -> LineFault {
    (text.into(), RESTORE.into())
}

impl LockReader {
    fn read(lines: &[SourceLine]) -> Result<Self, LockError> {
        let Some((first, rest)) = lines.split_first() else {
            return Err(LockError::new(1, "the file is empty", RESTORE));
        };
        let version = version(first)?;
        let Some((SourceLine { text: "end", .. }, body)) = rest.split_last() else {
            let fault = "the file is cut off here, as it does not close with `end`";
            return Err(LockError::new(rest.last().unwrap_or(first).number, fault, RESTORE));
        };

        let lock = Lock { version, ..Lock::default() };
        let mut reader = Self { lock, repeats: Vec::new(), open: None };
        for line in body {
            reader
                .line(line)
                .map_err(|(fault, remedy)| LockError::new(line.number, fault, &remedy))?;
        }
        match (&reader.open, body.last()) {
            (Some(_), Some(last)) => {
                Err(LockError::new(last.number, "the record has no `check`", RESTORE))
            }
            _ => Ok(reader),
        }
    }

    fn line(&mut self, line: &SourceLine) -> Result<(), LineFault> {
        let (word, rest) = syntax::word(line.text);
        let form = || {
            let remedy = "update encoded-id if a later release wrote the file, or else restore it";
            rest.parse::<Line>().map_err(|fault| (fault, remedy.into()))
        };
        let stray = || fault("this line does not belong here");
        let Some(OpenRecord { record, check, in_conflict, is_split, .. }) = &mut self.open else {
            match word {
                "strict" if rest.is_empty() => self.lock.strict = true,
                "entity" | "gone" => {
                    self.open = Some(OpenRecord::new(line, form()?, word == "entity"))
                }
                _ => return Err(stray()),
            }
            return Ok(());
        };
        *is_split |= *in_conflict != line.in_conflict;
        match (word, &mut record.live) {
            ("accept", Some(live)) => {
                live.forms.push(form()?.into_form());
                check.add(line.text);
            }
            ("retired", _) => {
                record.retired.push(form()?);
                check.add(line.text);
            }
            ("shared", _) if rest.is_empty() => record.shared = true,
            ("struct", _) => {
                let listed: LockedStruct = rest.parse().map_err(fault)?;
                check.add_pk(&listed);
                record
                    .gone
                    .as_mut()
                    .map_or(&mut record.structs, |gone| &mut gone.structs)
                    .push(listed);
            }
            ("check", _) => self.close(rest.trim_ascii_start(), line.number)?,
            _ => return Err(stray()),
        }
        Ok(())
    }

    fn close(&mut self, text: &str, number: usize) -> Result<(), LineFault> {
        let Some(OpenRecord { name, record, check, is_split, .. }) = self.open.take() else {
            return Ok(());
        };
        let (hex, hash) = text.split_once('-').unwrap_or_default();
        if hash != check.hash() && !is_split {
            return Err(edited_record(&name, hex));
        }
        match self.lock.records.entry(name) {
            Entry::Occupied(first) => self.repeats.push((number, first.key().clone(), record)),
            Entry::Vacant(place) => _ = place.insert(record),
        }
        Ok(())
    }
}

impl OpenRecord {
    fn new(source: &SourceLine, line: Line, is_live: bool) -> Self {
        let (name, keys, mut check) = (line.form.name.clone(), line.keys(), Checksum::new());
        check.add(source.text);
        // In version 1, a `gone` line has only the name.
        let gone = (!is_live && line.key.is_some())
            .then(|| Gone { line: line.clone(), structs: Vec::new() });
        let live = is_live.then(|| Declaration { keys, forms: vec![line.form] });
        let record = Record { live, gone, ..Record::default() };
        Self { name, record, check, in_conflict: source.in_conflict, is_split: false }
    }
}

/// The error for a record that does not match its `check`. `hex` is the entity's name from before
/// the edit.
fn edited_record(name: &str, hex: &str) -> LineFault {
    let byte = |pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
    let bytes: Option<Vec<_>> = hex.as_bytes().chunks(2).map(byte).collect();
    let old = bytes.and_then(|bytes| String::from_utf8(bytes).ok());
    let old = old.as_deref().filter(|old| (1..256).contains(&old.len())).unwrap_or(name);
    let keep =
        if old == name { String::new() } else { format!(", and keep `name = {}`", Quoted(old)) };
    (
        format!("the record of {} was edited, perhaps by a find-and-replace", Quoted(old)),
        format!("restore the file from version control{keep}").into(),
    )
}

impl FromStr for LockedStruct {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut path, mut package, mut pk, mut file) = (None, None, None, None);
        for option in syntax::split(text)? {
            match option {
                ("path", OptionLiteral::Text(text)) => path = Some(text),
                ("package", OptionLiteral::Text(text)) => package = Some(text),
                ("pk", OptionLiteral::Text(text)) => pk = Some(text),
                ("file", OptionLiteral::Text(text)) => file = Some(text),
                (name, _) => return Err(format!("a struct has no such `{name}`")),
            }
        }
        let (path, package) = path.zip(package).ok_or("a struct needs its `path` and `package`")?;
        Ok(Self { package, path, pk, file })
    }
}
