//! Refuses an input that is also the output. After `< keys.csv >> keys.csv`, a command would read
//! what it wrote, without end.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use same_file::Handle;

use crate::Result;

/// Opens a file, or standard input for `-`. The outer error is that of opening, and the inner one
/// the refusal.
pub fn open_input(path: &Path) -> io::Result<Result<Box<dyn Read>>> {
    if path.as_os_str() == "-" {
        return Ok(refuse_stdin().map(|()| Box::new(io::stdin().lock()) as _));
    }
    let file = File::open(path)?;
    Ok(refuse(file.try_clone().and_then(Handle::from_file)).map(|()| Box::new(file) as _))
}

pub fn refuse_stdin() -> Result<()> {
    refuse(Handle::stdin())
}

fn refuse(input: io::Result<Handle>) -> Result<()> {
    // Only regular files count: a terminal is normally both input and output, and on Windows a pipe
    // has no identity to compare.
    let is_file = |input: &Handle| input.as_file().metadata().is_ok_and(|data| data.is_file());
    match (input, Handle::stdout()) {
        (Ok(input), Ok(output)) if is_file(&input) && input == output => {
            Err("the input and the output are the same file; write to another file".into())
        }
        _ => Ok(()),
    }
}
