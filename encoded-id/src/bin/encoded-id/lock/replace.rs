//! Replaces the lock's file, so that no reader sees half of it, a crash leaves the old one, and no
//! other run's update is lost.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::file;
use crate::Result;

/// Writes `text` if the file still has the bytes `old`, and returns whether it did. `target` is
/// cargo's target folder.
pub fn replace(path: &Path, old: Option<&[u8]>, text: &str, target: &Path) -> Result<bool> {
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let _turn = wait_for_turn(&path, target);
    if file::read(&path)?.as_deref() != old {
        return Ok(false);
    }
    // Git does not look in the target folder, so a run that is killed leaves nothing to commit.
    let unique = format!("encoded-id.{:016x}.tmp", getrandom::u64()?);
    match write_through(&target.join(unique), &path, text) {
        // That folder is on another disk, or was never made. The next run reuses this name.
        Err(error) if matches!(error.kind(), ErrorKind::CrossesDevices | ErrorKind::NotFound) => {
            write_through(&path.with_extension("lock.tmp"), &path, text)?;
        }
        written => written?,
    }
    Ok(true)
}

/// Keeps other runs waiting until the result is dropped, or this process ends. Where the file system
/// has no locks, only the comparison with the old bytes is left.
fn wait_for_turn(path: &Path, target: &Path) -> Option<File> {
    // Windows cannot open a folder.
    let guard =
        File::open(path.parent()?).or_else(|_| File::create(target.join("encoded-id.guard")));
    guard.ok().filter(|guard| fs4::FileExt::lock(guard).is_ok())
}

fn write_through(temporary: &Path, path: &Path, text: &str) -> io::Result<()> {
    let _ = fs::remove_file(temporary);
    let mut file = File::create_new(temporary)?;
    copy_access(path, &file);
    let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
    drop(file);
    written
        .and_then(|()| fs::rename(temporary, path))
        .inspect_err(|_| drop(fs::remove_file(temporary)))
}

/// Gives `file` the mode, owner and group of the file at `path`, as far as the system allows.
fn copy_access(path: &Path, file: &File) {
    let Ok(old) = fs::metadata(path) else { return };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(file, None, Some(old.gid())));
    }
    let _ = file.set_permissions(old.permissions());
}
