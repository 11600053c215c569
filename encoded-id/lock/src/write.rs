//! A lock as text.

use std::fmt::{self, Display};

use crate::declaration::syntax::Quoted;
use crate::declaration::{Declaration, Line};
use crate::model::{Lock, LockedStruct, Record};

/// Detects an edit, such as a find-and-replace, to the lines that say what was issued.
///
/// A `check` line has the entity's name in hex, which such an edit misses, and a 64-bit FNV-1a hash
/// of those lines and of each pk.
pub(crate) struct Checksum(u64);

impl Checksum {
    pub(crate) fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    pub(crate) fn add(&mut self, line: &str) {
        let (bytes, mut index) = (line.as_bytes(), 0);
        while index < bytes.len() {
            self.0 = (self.0 ^ bytes[index] as u64).wrapping_mul(0x100_0000_01b3);
            index += 1;
        }
    }

    pub(crate) fn add_pk(&mut self, listed: &LockedStruct) {
        self.add(listed.pk.as_deref().unwrap_or_default());
    }

    pub(crate) fn hash(&self) -> String {
        format!("{:016x}", self.0)
    }
}

impl Display for Lock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "version {}", self.version as u8)?;
        writeln!(
            f,
            "# The public ids that were issued. `encoded-id lock` writes this; commit it."
        )?;
        if self.strict {
            writeln!(f, "strict")?;
        }
        for (name, record) in &self.records {
            write_record(f, name, record)?;
        }
        writeln!(f, "\nend")
    }
}

fn write_record(f: &mut fmt::Formatter<'_>, name: &str, record: &Record) -> fmt::Result {
    let mut lines = match (&record.live, &record.gone) {
        (Some(declaration), _) => declaration_lines(declaration),
        (None, Some(gone)) => [format!("gone {}", gone.line)].into(),
        (None, None) => [format!("gone name = {}", Quoted(name))].into(),
    };
    lines.extend(record.retired.iter().map(|line| format!("retired {line}")));

    let mut check = Checksum::new();
    for (index, line) in lines.iter().enumerate() {
        writeln!(f, "{}{line}", if index == 0 { "\n" } else { "  " })?;
        check.add(line);
    }
    if record.shared {
        writeln!(f, "  shared")?;
    }
    for listed in record.gone.iter().flat_map(|gone| &gone.structs).chain(&record.structs) {
        writeln!(f, "  struct {listed}")?;
        check.add_pk(listed);
    }
    f.write_str("  check ")?;
    name.bytes().try_for_each(|byte| write!(f, "{byte:02x}"))?;
    writeln!(f, "-{}", check.hash())
}

pub(crate) fn declaration_lines(Declaration { keys, forms }: &Declaration) -> Vec<String> {
    let lines = forms.iter().cloned().enumerate().map(|(index, form)| match index {
        0 => format!("entity {}", Line::new(form, *keys)),
        _ => format!("accept {}", Line::accepted(form)),
    });
    lines.collect()
}

impl Display for LockedStruct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "path = {}", Quoted(&self.path))?;
        self.pk.iter().try_for_each(|pk| write!(f, ", pk = {}", Quoted(pk)))?;
        write!(f, ", package = {}", Quoted(&self.package))?;
        self.file.iter().try_for_each(|file| write!(f, ", file = {}", Quoted(file)))
    }
}
