//! Reads and writes the lock's file.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process;
use std::time::SystemTime;

use encoded_id_lock::{Lock, load};

use crate::Result;

pub fn open(path: &Path) -> Result<Lock> {
    Ok(Lock::open(path).map_err(|error| error.of(path.display()))?)
}

/// No lock, one, or the sides of a merge.
pub fn open_sides(path: &Path) -> Result<Vec<Lock>> {
    if !path.try_exists()? {
        return Ok(Vec::new());
    }
    let sides = load(File::open(path)).and_then(|bytes| Lock::read_sides(&bytes));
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

/// Replaces the file atomically: no reader sees half of it, and a crash leaves the old one.
pub fn replace(path: &Path, text: &str) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let temporary = path.with_extension(format!("lock.{}.tmp", process::id()));
    let mut file = File::create_new(&temporary)?;
    let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
    drop(file);
    written
        .and_then(|()| fs::rename(&temporary, &path))
        .inspect_err(|_| drop(fs::remove_file(&temporary)))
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
