//! `scan`: the ids in a log, and their keys.

mod escaped;
mod fields;
mod input;
mod place;
mod unopened;

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use encoded_id::catalog::Key;
use encoded_id::migration::FormatKind;
use memchr::{memchr_iter, memrchr2};

use self::input::Input;
use self::place::Place;
use self::unopened::Unopened;
use crate::find::{self, Finder, Found, LOOK_BACK, MAX_SPAN, Meaning, Pattern};
use crate::flags::UsageError;
use crate::lock_flags::{LockFlags, install_ring};
use crate::{Result, own_output, print_error, warn};

#[derive(Args)]
#[command(after_help = "\
It finds the ids that have a prefix or a `raw` template, for the entities of the lock.
Each gives one line, with tabs between its place, the id, its entity and its key.
Sealed ids take their secrets from ENCODED_ID_KEYS.")]
pub struct ScanArgs {
    /// The files, with `-` for standard input [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Copy the text, with Entity:key in the place of each id
    #[arg(long)]
    replace: bool,
    #[command(flatten)]
    lock: LockFlags,
}

pub fn run(args: &ScanArgs, out: &mut impl Write, status: &mut ExitCode) -> Result<()> {
    let finder = &finder(&args.lock)?;
    let mut scanner =
        Scanner { finder, replaces: args.replace, unopened: Unopened::default(), out };
    let stdin = [PathBuf::from("-")];
    for path in if args.files.is_empty() { &stdin } else { &args.files[..] } {
        let mut place = Place::new(path);
        let scanned = match open(path) {
            Ok(input) => scanner.scan(input, &mut place)?.map_err(Into::into),
            Err(error) => Err(error),
        };
        if let Err(error) = scanned {
            print_error(format_args!("{}: {error}", place.file()));
            *status = ExitCode::FAILURE;
        }
    }
    scanner.unopened.finish()
}

/// Fails if an id could go unnoticed for want of a secret, and warns of those that it cannot find.
fn finder(lock: &LockFlags) -> Result<Finder> {
    let no_lock = "scan takes its entities from a lock; run it beside one, or give --lock";
    let finder = Finder::new(lock.catalog()?.ok_or_else(|| UsageError(no_lock.into()))?.iter())?;
    if finder.patterns.iter().any(|pattern| pattern.format() == FormatKind::Sealed) {
        install_ring()?;
    }
    if let Some(pattern) = finder.patterns.iter().find(|pattern| pattern.lacks_salt()) {
        return Err(format!(
            "the Hashids salt of {:?} is missing, or is not the lock's; set ENCODED_ID_SALT",
            pattern.entry.name()
        )
        .into());
    }
    if !finder.left_out.is_empty() {
        let ids = finder.left_out.join(", ");
        warn(format_args!("cannot look for ids that have no prefix and no `raw` template: {ids}"));
    }
    for pattern in finder.patterns.iter().filter(|pattern| pattern.has_open_end()) {
        warn(format_args!(
            "the keys of {:?} are strings, so each is taken to end at a space, a quote, a bracket \
             or one of , ; / \\ | ? & #",
            pattern.entry.name()
        ));
    }
    if finder.patterns.is_empty() {
        return Err("the lock has no entity whose ids can be found in a text".into());
    }
    Ok(finder)
}

fn open(path: &Path) -> Result<Input<Box<dyn Read>>> {
    Ok(Input::new(own_output::open_input(path)??)?)
}

struct Scanner<'a, W> {
    finder: &'a Finder,
    replaces: bool,
    unopened: Unopened,
    out: W,
}

impl<W: Write> Scanner<'_, W> {
    /// The outer error is the output's, and the inner one the input's.
    fn scan(
        &mut self,
        mut input: Input<impl Read>,
        place: &mut Place,
    ) -> io::Result<io::Result<()>> {
        let (mut text, mut done) = (Vec::new(), 0);
        loop {
            let read = input.read(&mut text);
            let has_more = matches!(read, Ok(true));
            // An id that starts later than this may not be whole yet.
            let whole_lines = memrchr2(b'\n', b'\r', &text).map_or(0, |at| at + 1);
            let end =
                whole_lines.max(text.len().saturating_sub(if has_more { MAX_SPAN } else { 0 }));

            let mut within = done..end;
            while let Some(found) = self.finder.next(&text, &mut within) {
                self.pass(&text[done..found.span.start], &mut input, place)?;
                self.report(&found, &text[found.span.clone()], &mut input, place)?;
                done = found.span.end;
            }
            self.pass(&text[done..within.start], &mut input, place)?;
            if !has_more && self.replaces {
                input.copy_rest(&mut self.out)?;
            }
            self.out.flush()?;
            if !has_more {
                return Ok(read.map(drop));
            }
            done = within.start.min(LOOK_BACK);
            text.drain(..within.start - done);
        }
    }

    /// Goes past text that stays as it is.
    fn pass(
        &mut self,
        text: &[u8],
        input: &mut Input<impl Read>,
        place: &mut Place,
    ) -> io::Result<()> {
        place.advance(text);
        if self.replaces {
            input.copy(text, &mut self.out)
        } else {
            input.copy(text, &mut io::sink())
        }
    }

    /// `text` is the id as the file has it.
    fn report(
        &mut self,
        found: &Found<'_>,
        text: &[u8],
        input: &mut Input<impl Read>,
        place: &mut Place,
    ) -> io::Result<()> {
        self.unopened.note(found, place);
        match (&found.meaning, self.replaces) {
            (Meaning::Unopened(_), _) => {}
            (Meaning::Rows(rows), false) => {
                for (pattern, key) in rows {
                    fields::write_row(place, &found.id, pattern.entry.name(), key, &mut self.out)?;
                }
            }
            (Meaning::Rows(rows), true) => match rows.as_slice() {
                [(pattern, key)] => {
                    input.write(&replacement(pattern, key, text), &mut self.out)?;
                    place.advance(text);
                    return input.copy(text, &mut io::sink());
                }
                _ => warn(format_args!(
                    "{place}: {} is an id of several entities, so it is not replaced",
                    found.id
                )),
            },
        }
        self.pass(text, input, place)
    }
}

/// The colour codes inside the id stay, so that the rest of the line keeps its colour.
fn replacement(pattern: &Pattern, key: &Key, id: &[u8]) -> String {
    let colours = memchr_iter(0x1b, id).filter_map(|at| find::colour(&id[at..]));
    let mut text = fields::replacement(pattern.entry.name(), key);
    text.extend(colours.map(String::from_utf8_lossy));
    text
}
