//! The `encoded-id` command.

mod args;
mod batch;
mod convert;
mod csv;
mod find;
mod flags;
mod inspect;
mod lines;
mod lock;
mod lock_flags;
mod name;
mod not_text;
mod own_output;
mod pasted;
mod postgres;
mod scan;
mod table;
mod typescript;

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::CommandFactory;
use zeroize::Zeroizing;

use crate::args::Command;
use crate::batch::Direction;

type Result<T, E = Box<dyn Error>> = std::result::Result<T, E>;

fn main() -> ExitCode {
    if let Some(done) = lock::wrap_rustc(|name| Command::command().find_subcommand(name).is_some())
    {
        return done.inspect_err(|error| print_error(error)).unwrap_or(ExitCode::FAILURE);
    }
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let mut status = ExitCode::SUCCESS;
    let done = run(args::parse(), &mut out, &mut status).and_then(|()| Ok(out.flush()?));
    match done {
        Ok(()) => status,
        // Whoever reads the output, `head` perhaps, has seen enough.
        Err(error)
            if error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) =>
        {
            status
        }
        Err(error) => {
            let _ = out.flush();
            print_error(&error);
            ExitCode::from(if error.is::<flags::UsageError>() { 2 } else { 1 })
        }
    }
}

fn run(command: Command, out: &mut impl Write, status: &mut ExitCode) -> Result<()> {
    match command {
        Command::Encode(args) => convert::run(Direction::Encode, &args, out, status)?,
        Command::Decode(args) => {
            convert::run(Direction::Decode, &convert::with_name(args)?, out, status)?
        }
        Command::Table(args) => table::run(&args, out, status)?,
        Command::Scan(args) => scan::run(&args, out, status)?,
        Command::Inspect { text, names, lock } => {
            inspect::run(&text, &names, lock.catalog()?, out)?
        }
        Command::ZeroPoint { names } => name::write_zero_points(&names, out)?,
        Command::Sql(args) => postgres::run(&args, out)?,
        Command::Typescript { names, lock } => typescript::run(&names, &lock, out)?,
        Command::Lock(args) => lock::run(args, out)?,
        Command::Keygen => {
            let mut secret = Zeroizing::new([0; 16]);
            getrandom::fill(&mut *secret)?;
            writeln!(out, "{:032x}", u128::from_be_bytes(*secret))?;
        }
        Command::Completions { shell } => {
            // `generate` panics when a write fails, so it gets a writer that cannot.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "encoded-id", &mut script);
            out.write_all(&script)?;
        }
    }
    Ok(())
}

/// Unlike `eprintln!`, this does not panic when standard error is closed.
fn print_error(message: impl std::fmt::Display) {
    let _ = io::stderr().write_all(format!("error: {message}\n").as_bytes());
}

fn warn(message: impl std::fmt::Display) {
    let _ = io::stderr().write_all(format!("warning: {message}\n").as_bytes());
}
