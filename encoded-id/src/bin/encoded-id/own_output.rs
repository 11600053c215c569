//! Refuses an input that is also the output. After `< keys.csv >> keys.csv`, a command would read
//! what it wrote, without end.

use std::fs::File;
use std::io;

use same_file::Handle;

use crate::Result;

pub fn refuse_file(input: &File) -> Result<()> {
    refuse(input.try_clone().and_then(Handle::from_file))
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
