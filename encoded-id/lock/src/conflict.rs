//! Splits a file with git's conflict markers into its two sides.

use crate::text::{LockError, SourceLine};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Both,
    Ours,
    /// What `diff3` and `zdiff3` show of the common ancestor.
    Base,
    Theirs,
}

/// The character of a conflict marker, and how often it repeats.
pub(crate) fn marker(line: &str) -> Option<(u8, usize)> {
    let first = line.bytes().next().filter(|first| b"<|=>".contains(first))?;
    let len = line.bytes().take_while(|&byte| byte == first).count();
    (len > 1).then_some((first, len))
}

/// Our version of the file and theirs, each including the lines that git merged cleanly. Without a
/// conflict there is one side.
pub(crate) fn sides<'a>(lines: &[SourceLine<'a>]) -> Result<Vec<Vec<SourceLine<'a>>>, LockError> {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    let (mut section, mut width) = (Section::Both, 0);
    let error = |line: &SourceLine, fault| {
        LockError::new(
            line.number,
            fault,
            "bring git's own markers back with `git checkout --merge`",
        )
    };
    for line in lines {
        let conflicting = SourceLine { in_conflict: true, ..*line };
        match (section, marker(line.text)) {
            (Section::Both, Some((b'<', len))) => (section, width) = (Section::Ours, len),
            (Section::Ours, Some((b'|', len))) if len == width => section = Section::Base,
            (Section::Ours | Section::Base, Some((b'=', len))) if len == width => {
                section = Section::Theirs;
            }
            (Section::Theirs, Some((b'>', len))) if len == width => section = Section::Both,
            // An ancestor that is itself a merge can have longer markers of its own.
            (Section::Base, _) => {}
            (_, Some(_)) => return Err(error(line, "this conflict marker is out of place")),
            (Section::Ours, None) => ours.push(conflicting),
            (Section::Theirs, None) => theirs.push(conflicting),
            (Section::Both, None) => {
                ours.push(*line);
                theirs.push(*line);
            }
        }
    }
    match lines.last() {
        Some(last) if section != Section::Both => Err(error(last, "a conflict has no end")),
        _ if ours.len() == lines.len() => Ok([ours].into()),
        _ => Ok([ours, theirs].into()),
    }
}
