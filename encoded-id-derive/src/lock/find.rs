//! The nearest lock, read once for all the entities of a crate.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::time::SystemTime;
use std::{env, fs};

use encoded_id_core::lock::{FILE_NAME, Lock, LockedStruct, portable};

use super::build::{Build, is_third_party};

pub(crate) struct NearestLock {
    pub(crate) path: PathBuf,
    /// The package's folder, from the lock's.
    pub(crate) package: String,
    /// Or the error that says what is wrong with it.
    pub(crate) lock: Result<Lock, String>,
    sources: RefCell<BTreeMap<PathBuf, String>>,
}

/// An editor keeps this process for many crates, and across changes to their locks.
#[derive(PartialEq)]
struct Stamp {
    package: PathBuf,
    crate_name: String,
    lock: PathBuf,
    version: (u64, Option<SystemTime>),
}

thread_local! {
    static LAST: RefCell<Option<(Stamp, Option<Rc<NearestLock>>)>> = const { RefCell::new(None) };
}

/// The lock that covers `build`, and whether this is the crate's first use of it.
pub(crate) fn find(build: &Build) -> Option<(Rc<NearestLock>, bool)> {
    let mut paths = build.package.ancestors().map(|folder| folder.join(FILE_NAME));
    let (metadata, lock) = paths.find_map(|path| Some((fs::metadata(&path).ok()?, path)))?;
    let (package, crate_name) = (build.package.clone(), build.crate_name.clone());
    let stamp =
        Stamp { package, crate_name, lock, version: (metadata.len(), metadata.modified().ok()) };
    LAST.with_borrow_mut(|last| match last {
        Some((known, found)) if *known == stamp => Some((found.clone()?, false)),
        _ => {
            let found = NearestLock::new(&stamp.package, &stamp.lock).map(Rc::new);
            Some((last.insert((stamp, found)).1.clone()?, true))
        }
    })
}

impl NearestLock {
    fn new(package: &Path, path: &Path) -> Option<Self> {
        let folder = path.parent()?;
        // A dependency is judged neither by its user's lock nor by its own.
        if package.ancestors().take_while(|above| above.starts_with(folder)).any(is_third_party) {
            return None;
        }
        let relative = portable(package.strip_prefix(folder).ok()?);
        let lock = Lock::open(path).map_err(|damage| damage.of(path.display()));
        let structs =
            lock.iter().flat_map(|lock| lock.records.values()).flat_map(|record| &record.structs);
        let is_known =
            package == folder || structs.into_iter().any(|locked| locked.package == relative);
        (is_known || is_in_workspace(package, folder)).then(|| Self {
            path: path.into(),
            package: relative,
            lock,
            sources: RefCell::default(),
        })
    }

    /// Whether the struct's file no longer has its name.
    pub(crate) fn is_gone(&self, locked: &LockedStruct) -> bool {
        let Some(file) = &locked.file else { return false };
        let file = self.path.with_file_name(&locked.package).join(file);
        let mut sources = self.sources.borrow_mut();
        let source = sources
            .entry(file)
            .or_insert_with_key(|file| fs::read_to_string(file).unwrap_or_default());
        let (name, is_word) =
            (locked.split().1, |c: char| c.is_alphanumeric() || c == '_' || c == '"');
        let stands_alone = |&(at, _): &(usize, _)| {
            !source[..at].ends_with(is_word) && !source[at + name.len()..].starts_with(is_word)
        };
        !source.match_indices(name).any(|found| stands_alone(&found))
    }
}

/// Whether `folder` is within the package's workspace. Only cargo knows all the rules for that.
fn is_in_workspace(package: &Path, folder: &Path) -> bool {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(["locate-project", "--workspace", "--message-format=plain"]).current_dir(package);
    let Ok(output) = cargo.stdin(Stdio::null()).output() else { return true };
    let manifest = String::from_utf8_lossy(&output.stdout);
    let root = Path::new(manifest.trim_end()).parent().and_then(|root| root.canonicalize().ok());
    root.zip(folder.canonicalize().ok()).is_some_and(|(root, folder)| folder.starts_with(root))
}
