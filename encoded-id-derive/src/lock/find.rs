//! The nearest lock, read once for all the entities of a crate.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use encoded_id_lock::declaration::syntax::Quoted;
use encoded_id_lock::{Lock, LockPlace, LockedStruct};

use super::build::Build;
use super::cargo;

pub(crate) struct NearestLock {
    pub(crate) path: PathBuf,
    /// The package's folder, relative to the lock's.
    pub(crate) package: String,
    /// Whether the lock applies to the crate.
    pub(crate) covers: bool,
    /// The parsed lock, or the message that says what is wrong with the file.
    pub(crate) lock: Result<Lock, String>,
    sources: RefCell<BTreeMap<PathBuf, String>>,
}

/// What the cached lock depends on. An editor uses one process for many crates, and across changes
/// to their locks.
#[derive(PartialEq)]
struct CacheKey {
    package: PathBuf,
    crate_name: String,
    is_binary: bool,
    lock: PathBuf,
    version: (u64, Option<SystemTime>),
}

thread_local! {
    static LAST: RefCell<Option<(CacheKey, Option<Rc<NearestLock>>)>> = const { RefCell::new(None) };
}

/// The nearest lock at or above the package, and whether this is the crate's first use of it.
pub(crate) fn find(build: &Build) -> Option<(Rc<NearestLock>, bool)> {
    let place = LockPlace::nearest(&build.package, |_| false)?;
    let lock = place.file();
    let metadata = fs::metadata(&lock).ok()?;
    let (package, crate_name) = (build.package.clone(), build.crate_name.clone());
    let cache_key = CacheKey {
        package,
        crate_name,
        is_binary: build.is_binary,
        lock,
        version: (metadata.len(), metadata.modified().ok()),
    };
    LAST.with_borrow_mut(|last| match last {
        Some((known, found)) if *known == cache_key => Some((found.clone()?, false)),
        _ => {
            let found =
                place.third_party().is_none().then(|| Rc::new(NearestLock::new(&place, build)));
            Some((last.insert((cache_key, found)).1.clone()?, true))
        }
    })
}

impl NearestLock {
    fn new(place: &LockPlace, build: &Build) -> Self {
        let (path, package) = (place.file(), place.package());
        let lock = Lock::open(&path).map_err(|error| error.of(path.display()));
        let is_listed = match &lock {
            Ok(lock) => lock.lists(&package),
            Err(_) => fs::read_to_string(&path)
                .is_ok_and(|text| text.contains(&format!("package = {}", Quoted(&package)))),
        };
        // Outside the workspace, `encoded-id lock` can build only a package's library.
        let covers = place.covers(is_listed && !build.is_binary, || {
            // A member behind a symbolic link counts only once it is listed, so that a build under
            // an older lock goes on passing.
            let own = if is_listed {
                build.package.clone()
            } else {
                build.package.canonicalize().ok()?
            };
            let args = ["locate-project", "--workspace", "--message-format=plain"];
            match cargo::run(&args, &own) {
                Some(manifest) => Some(Path::new(manifest.trim_end()).parent()?.into()),
                None => Some(place.folder.into()),
            }
        });
        Self { path, package, covers, lock, sources: RefCell::default() }
    }

    /// Whether the struct's file no longer has its name.
    pub(crate) fn is_gone(&self, listed: &LockedStruct) -> bool {
        let Some(file) = &listed.file else { return false };
        let file = self.path.with_file_name(&listed.package).join(file);
        let mut sources = self.sources.borrow_mut();
        let source = sources.entry(file).or_insert_with_key(|file| read_module(file));
        let (name, is_word) =
            (listed.split().1, |c: char| c.is_alphanumeric() || c == '_' || c == '"');
        let stands_alone = |&(at, _): &(usize, _)| {
            !source[..at].ends_with(is_word) && !source[at + name.len()..].starts_with(is_word)
        };
        !source.match_indices(name).any(|found| stands_alone(&found))
    }
}

/// The text of `user.rs` or of `user/mod.rs`, given either.
fn read_module(file: &Path) -> String {
    let other = match file.parent() {
        Some(folder) if file.ends_with("mod.rs") => folder.with_extension("rs"),
        _ => file.with_extension("").join("mod.rs"),
    };
    fs::read_to_string(file).or_else(|_| fs::read_to_string(other)).unwrap_or_default()
}
