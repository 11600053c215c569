//! The entities of a lock.

use std::format;
use std::path::Path;
use std::vec::Vec;

use encoded_id_core::declaration::syntax::Quoted;
use encoded_id_core::declaration::words::closest;
use encoded_id_core::lock::{FILE_NAME, Lock, LockError};

use super::entry::Entry;
use super::error::Error;

/// The entities that an `encoded-id.lock` records.
///
/// ```no_run
/// use encoded_id::catalog::{Catalog, Key};
///
/// let scheme = Catalog::open("encoded-id.lock")?.get("Scheme")?;
/// assert_eq!(scheme.encode(&Key::Integer(42))?, "h1am9g");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Catalog(Vec<Entry>);

impl Catalog {
    /// Reads the lock at `path`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or as [`read`](Self::read).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Lock::open(path.as_ref()), path.as_ref())
    }

    /// Reads the contents of a lock.
    ///
    /// # Errors
    ///
    /// If they are damaged, over 16 MiB or from a later release. The message has the line.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        Self::new(Lock::read(bytes), FILE_NAME.as_ref())
    }

    fn new(lock: Result<Lock, LockError>, file: &Path) -> Result<Self, Error> {
        let lock = lock.map_err(|error| Error(error.of(file.display())))?;
        let live = lock.records.values().filter_map(|record| record.live.as_ref());
        live.map(Entry::new).collect::<Result<_, _>>().map(Self)
    }

    /// The entity with exactly this name.
    ///
    /// # Errors
    ///
    /// If there is none. The message offers the likeliest.
    pub fn get(&self, name: &str) -> Result<Entry, Error> {
        self.iter().find(|entry| entry.name() == name).ok_or_else(|| {
            let name = &name[..name.floor_char_boundary(256)];
            let names: Vec<_> = self.iter().map(|entry| entry.name()).collect();
            let renamed = self.iter().position(|entry| entry.was_named(name));
            let suggestion = renamed
                .or_else(|| closest(name, &names))
                .map(|at| format!("; did you mean {}?", Quoted(names[at])));
            Error(format!(
                "the lock has no such entity as {}{}",
                Quoted(name),
                suggestion.unwrap_or_default()
            ))
        })
    }

    /// Every entity but the retired ones, by name.
    pub fn iter(&self) -> impl Iterator<Item = Entry> {
        self.0.iter().copied()
    }
}
