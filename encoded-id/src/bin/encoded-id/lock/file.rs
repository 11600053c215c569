//! Reads the lock's file.

use std::fs::File;
use std::io;
use std::path::Path;
use std::time::SystemTime;

use encoded_id_lock::{Lock, load};

use crate::Result;

pub fn open(path: &Path) -> Result<Lock> {
    Ok(Lock::open(path).map_err(|error| error.of(path.display()))?)
}

/// The file's bytes, or `None` if there is none.
pub fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    let exists = path.try_exists()?;
    if !exists && path.is_symlink() {
        return Err(format!("{} is a link to a file that does not exist", path.display()).into());
    }
    let bytes = exists.then(|| load(File::open(path))).transpose();
    Ok(bytes.map_err(|error| error.of(path.display()))?)
}

/// No lock, one, or the sides of a merge.
pub fn sides(path: &Path, bytes: Option<&[u8]>) -> Result<Vec<Lock>> {
    let sides = bytes.map_or(Ok(Vec::new()), Lock::read_sides);
    Ok(sides.map_err(|error| error.of(path.display()))?)
}

/// The lock that `--against` names.
pub fn open_earlier(path: &Path) -> Result<Lock> {
    let (name, bytes) = match path == Path::new("-") {
        true => ("standard input".into(), load(Ok(io::stdin()))),
        false => (path.display().to_string(), load(File::open(path))),
    };
    if bytes.as_ref().is_ok_and(Vec::is_empty) {
        return Err(format!("{name} is empty, and `--against` needs an earlier lock").into());
    }
    Ok(bytes.and_then(|bytes| Lock::read(&bytes)).map_err(|error| error.of(name))?)
}

/// Touches the entities' source files, so that cargo builds them again. A crate that was built with
/// no lock does not notice a new one.
pub fn touch_sources(folder: &Path, lock: &Lock) {
    for listed in lock.structs() {
        let file = listed.file.as_ref().map(|file| folder.join(&listed.package).join(file));
        // At worst, the lock takes effect with the next edit.
        if let Some(Ok(file)) = file.map(|file| File::options().append(true).open(file)) {
            let _ = file.set_modified(SystemTime::now());
        }
    }
}
