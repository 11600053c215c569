//! `--lock` and `--no-lock`, which say where a command finds its entities.

use std::env;
use std::io;
use std::path::PathBuf;

use clap::Args;
use encoded_id::catalog::{Catalog, Entry, Key, KeyType};
use encoded_id::migration::FormatKind;
use encoded_id::{ErrorKind, Keyring, KeyringError};
use encoded_id_lock::FILE_NAME;

use crate::{Result, warn};

#[derive(Args)]
pub struct LockFlags {
    /// The lock that has the entities [default: the nearest encoded-id.lock]
    #[arg(long, value_name = "FILE")]
    lock: Option<PathBuf>,
    /// Use no lock
    #[arg(long, conflicts_with = "lock")]
    no_lock: bool,
}

impl LockFlags {
    pub fn is_named(&self) -> bool {
        self.lock.is_some()
    }

    pub fn path(&self) -> io::Result<Option<PathBuf>> {
        if self.no_lock || self.is_named() {
            return Ok(self.lock.clone());
        }
        Ok(env::current_dir()?
            .ancestors()
            .map(|folder| folder.join(FILE_NAME))
            .find(|path| path.exists()))
    }

    pub fn catalog(&self) -> Result<Option<Catalog>> {
        Ok(self.path()?.map(Catalog::open).transpose()?)
    }

    /// For a command that falls back on plain `xor`, which may not be what the service uses.
    pub fn catalog_or_warn(&self) -> Result<Option<Catalog>> {
        let catalog = self.catalog()?;
        if catalog.is_none() {
            self.warn_of_plain_xor();
        }
        Ok(catalog)
    }

    pub fn warn_of_plain_xor(&self) {
        if !self.no_lock {
            warn(format_args!(
                "there is no {FILE_NAME} in this folder or above it, so ids are plain `xor` and \
                 names are not checked; pass --lock FILE, or --no-lock if that is right"
            ));
        }
    }
}

pub fn install_ring() -> Result<(), KeyringError> {
    Keyring::from_env()?.install()
}

/// Installs the keyring if `entry` has a `sealed` form, and checks that its salt is set. A missing
/// keyring is no error if another form can do the work.
pub fn load_keyring_and_salt(entry: Entry, encodes: bool) -> Result<()> {
    let is_sealed: Vec<_> = entry.formats().map(|format| format == FormatKind::Sealed).collect();
    let is_needed = if encodes { is_sealed[0] } else { !is_sealed.contains(&false) };
    if is_needed || is_sealed.contains(&true) && env::var_os("ENCODED_ID_KEYS").is_some() {
        install_ring()?;
    }
    // Reports a missing salt once, and not for each line.
    if let Err(error) = entry.encode(&hashids_key(entry))
        && error.kind() == ErrorKind::NoSalt
    {
        return Err(error.into());
    }
    Ok(())
}

/// A key of the entity, if it is one that `hashids` takes.
fn hashids_key(entry: Entry) -> Key {
    match entry.part_types().len() {
        1 if entry.key_type() == KeyType::ObjectId => Key::ObjectId([0; 12]),
        1 => Key::Integer(0),
        parts => Key::Tuple(vec![Key::Integer(0); parts]),
    }
}
