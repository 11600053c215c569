//! How the derive tells `encoded-id lock` of an entity: in the note of a warning.
//!
//! Only the compiler knows a struct's module and the type behind an alias, and cargo replays the
//! warnings of a crate that it need not build again.

use std::collections::BTreeMap;

use encoded_id_core::key::{KeyParts, PartType};

use crate::declaration::{Declaration, DeclaredForm, Line, key_type};
use crate::model::{FoundEntity, LockedStruct};
use crate::write::declaration_lines;

/// The environment variable that makes the derive report entities instead of checking them against
/// the lock.
pub const COLLECTING: &str = "ENCODED_ID_COLLECTING";

/// The environment variable that tells `encoded-id` that cargo is running it as the rustc wrapper.
/// Its value is the lock's folder.
pub const WRAPPING: &str = "ENCODED_ID_WRAPPING";

/// A note starts with this, and then has the module's path.
pub const REPORT: &str = "encoded-id found an entity in ";

/// Where only the compiler knows the types of a tuple's parts, a note for each part comes before
/// that of the entity. It starts with this, and then has the module's path.
pub const PART_REPORT: &str = "encoded-id found a part of a key in ";

const IDS_OF_REPORT: &str = "encoded-id found a struct that has left ";

/// Not a plain line break, as a name can hold one.
const FIELD_END: &str = "\n--\n";

/// What the derive says in one note.
pub enum DeriveReport {
    Entity(FoundEntity),
    /// A struct of the record `name` now has `ids_of` an entity that does not read its ids.
    IdsOfMismatch {
        name: String,
        error: String,
    },
}

impl DeriveReport {
    /// The reports among the notes of one build.
    pub fn read_all(notes: &[String]) -> Result<Vec<Self>, String> {
        // By the lines that both kinds of note start with: the module, the site and the struct.
        let mut parts = BTreeMap::<Vec<&str>, BTreeMap<&str, PartType>>::new();
        let mut reports = Vec::new();
        for note in notes {
            if let Some(note) = note.strip_prefix(PART_REPORT) {
                let part = note.rsplit_once('\n').and_then(|(_, part)| part.split_once(' '));
                let (index, ty) = part.ok_or("a part has no type")?;
                parts.entry(first_lines(note)).or_default().insert(index, key_type(ty)?.first());
            } else if let Some(note) = note.strip_prefix(REPORT) {
                let Some(mut found) = FoundEntity::from_report(note).transpose()? else { continue };
                if let Some(parts) = parts.remove(&first_lines(note)) {
                    found.declaration.keys.parts =
                        KeyParts::new(&Vec::from_iter(parts.into_values()));
                }
                reports.push(Self::Entity(found));
            } else if let Some((name, error)) =
                note.strip_prefix(IDS_OF_REPORT).and_then(|note| note.split_once(FIELD_END))
            {
                reports.push(Self::IdsOfMismatch { name: name.into(), error: error.into() });
            }
        }
        Ok(reports)
    }

    /// The note for an [`IdsOfMismatch`](Self::IdsOfMismatch).
    pub fn ids_of_note(name: &str, error: &str) -> String {
        format!("{IDS_OF_REPORT}{name}{FIELD_END}{error}")
    }
}

impl FoundEntity {
    /// The text of the note after `REPORT` and the module's path. The struct's path is only its
    /// name here; `from_report` adds the module.
    pub fn report(&self) -> String {
        let fields = self.fields.join(" ");
        let Declaration { keys, forms } = self.declaration.clone();
        let forms = forms.into_iter().map(DeclaredForm::with_plain_salt).collect();
        let lines = declaration_lines(&Declaration { keys, forms }).join("\n");
        format!("{}\nfields {fields}\n{lines}", self.heading())
    }

    /// The text of a part's note, after `PART_REPORT` and the module's path.
    pub fn part_report(&self, index: usize, ty: PartType) -> String {
        format!("{}\n{index} {}", self.heading(), ty.name())
    }

    fn heading(&self) -> String {
        format!("\n{}\n{}", self.site.replace('\n', " "), self.item)
    }

    fn from_report(note: &str) -> Option<Result<Self, String>> {
        let mut lines = note.split('\n').peekable();
        let (module, site, item) = (lines.next()?, lines.next()?.into(), lines.next()?);
        // The derive of an earlier release may report no fields, and warnings of its own.
        let fields = lines.next_if(|line| line.starts_with("fields")).unwrap_or_default();
        let lines = lines.skip_while(|line| line.starts_with("warning "));
        let read = || {
            let item: LockedStruct = item.parse()?;
            let forms = lines.map(|line| line.split_once(' ').unwrap_or_default().1.parse());
            let forms = forms.collect::<Result<Vec<Line>, _>>()?;
            let keys = forms.first().ok_or("it has no form")?.keys();
            let forms = forms.into_iter().map(Line::into_form).collect();
            Ok(Self {
                declaration: Declaration { keys, forms },
                item: LockedStruct { path: format!("{module}::{}", item.path), ..item },
                fields: fields.split_whitespace().skip(1).map(String::from).collect(),
                site,
            })
        };
        Some(read())
    }
}

fn first_lines(note: &str) -> Vec<&str> {
    note.split('\n').take(3).collect()
}
