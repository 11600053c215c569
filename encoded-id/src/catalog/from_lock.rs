//! The entities of a lock.

use std::format;
use std::path::Path;
use std::vec::Vec;

use encoded_id_lock::declaration::syntax::Quoted;
use encoded_id_lock::declaration::words::closest;
use encoded_id_lock::{FILE_NAME, Lock, LockError};

use super::entry::Entry;
use super::error::Error;
use super::salts::Salts;

/// The entities that an `encoded-id.lock` records.
///
/// Load the file with [`open`](Self::open), or its contents with [`read`](Self::read). Both take
/// Hashids salts from the environment; [`read_with`](Self::read_with) takes them as an argument.
///
/// ```
/// # use encoded_id::catalog::Catalog;
/// # let lock = r#"version 2
/// # entity name = "Scheme", format = "xor", key = "i32", max_key = 16777215
/// #   struct path = "rest_service::model::Scheme", pk = "scheme_id", package = ".", file = "src/model.rs"
/// #   check 536368656d65-3551d96e1385d5b8
/// # end
/// # "#;
/// use encoded_id::catalog::Key;
///
/// // `lock` is the text of a lock that has one entity.
/// let catalog = Catalog::read(lock.as_bytes())?;
/// assert!(catalog.iter().map(|entry| entry.name()).eq(["Scheme"]));
/// assert_eq!(catalog.get("Scheme")?.encode(&Key::Integer(42))?, "h1am9g");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Catalog(Vec<Entry>);

impl Catalog {
    /// Reads the lock at `path`.
    ///
    /// ```
    /// # use encoded_id::catalog::Catalog;
    /// # let lock = r#"version 2
    /// # entity name = "Scheme", format = "xor", key = "i32", max_key = 16777215
    /// #   struct path = "rest_service::model::Scheme", pk = "scheme_id", package = ".", file = "src/model.rs"
    /// #   check 536368656d65-3551d96e1385d5b8
    /// # end
    /// # "#;
    /// # let folder = std::env::temp_dir().join(format!("encoded-id-doctest-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder)?;
    /// # std::fs::write(folder.join("encoded-id.lock"), lock)?;
    /// let catalog = Catalog::open(folder.join("encoded-id.lock"))?;
    /// # std::fs::remove_dir_all(folder)?;
    /// assert_eq!(catalog.get("Scheme")?.name(), "Scheme");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or as [`read`](Self::read).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Lock::open(path.as_ref()), path.as_ref(), None)
    }

    /// Reads a lock from memory, as in the example of [`Catalog`].
    ///
    /// # Errors
    ///
    /// If the lock is damaged, over 16 MiB or from a later release. The message has the line.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        Self::new(Lock::read(bytes), FILE_NAME.as_ref(), None)
    }

    /// Reads a lock from memory, and takes its Hashids salts from `salts` alone.
    ///
    /// Such a catalog never reads the environment. For its sealed ids, enter a
    /// [`Keyring`](crate::Keyring). So one process can have catalogs with different salts and
    /// secrets. Each distinct entity stays in memory until the process ends, with its salt.
    ///
    /// ```
    /// # use encoded_id::catalog::{Catalog, Key, Salts};
    /// # let lock = r#"version 1
    /// # entity name = "User", format = "hashids", lead = 42, min_length = 6, salt_hash = 0x921a0e3b2bbde16e, key = "i64"
    /// #   struct path = "api::User", package = ".", file = "src/lib.rs"
    /// #   check 55736572-7e771c2c39e5eaad
    /// # end
    /// # "#;
    /// let catalog = Catalog::read_with(lock.as_bytes(), &Salts::new().salt("users"))?;
    /// assert!(catalog.get("User")?.encode(&Key::Integer(1)).is_ok());
    ///
    /// let catalog = Catalog::read_with(lock.as_bytes(), &Salts::new())?;
    /// assert!(catalog.get("User")?.encode(&Key::Integer(1)).unwrap_err().is_server_fault());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read). A missing salt is an error only for the ids that need it.
    pub fn read_with(bytes: &[u8], salts: &Salts) -> Result<Self, Error> {
        Self::new(Lock::read(bytes), FILE_NAME.as_ref(), Some(salts))
    }

    fn new(
        lock: Result<Lock, LockError>,
        file: &Path,
        salts: Option<&Salts>,
    ) -> Result<Self, Error> {
        let lock = lock.map_err(|error| Error(error.of(file.display())))?;
        let live = lock.records.values().filter_map(|record| record.live.as_ref());
        live.map(|declaration| Entry::new(declaration, salts)).collect::<Result<_, _>>().map(Self)
    }

    /// Returns the entity with exactly this name.
    ///
    /// ```
    /// # use encoded_id::catalog::Catalog;
    /// # let lock = r#"version 2
    /// # entity name = "Scheme", format = "xor", key = "i32", max_key = 16777215
    /// #   struct path = "rest_service::model::Scheme", pk = "scheme_id", package = ".", file = "src/model.rs"
    /// #   check 536368656d65-3551d96e1385d5b8
    /// # end
    /// # "#;
    /// # let catalog = Catalog::read(lock.as_bytes())?;
    /// assert_eq!(catalog.get("Scheme")?.name(), "Scheme");
    /// let error = catalog.get("Schema").unwrap_err();
    /// assert!(error.to_string().ends_with(r#"did you mean "Scheme"?"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is none. The message suggests an entity that once had the name, or one with a
    /// similar name.
    pub fn get(&self, name: &str) -> Result<Entry, Error> {
        self.iter().find(|entry| entry.name() == name).ok_or_else(|| {
            let name = &format!("{name:.256}");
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

    /// Returns every entity but the retired ones, in order of name.
    pub fn iter(&self) -> impl Iterator<Item = Entry> {
        self.0.iter().copied()
    }
}
