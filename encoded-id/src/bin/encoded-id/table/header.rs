//! Finds the header, and with it the separator.

use std::cmp::Reverse;

use super::records::{Broken, Records, value};
use crate::Result;

/// The header is among this many first rows.
const ROWS: usize = 100;

pub struct Header {
    pub separator: Option<u8>,
    /// Its number, from 1.
    pub row: usize,
    /// Where the next row starts.
    pub end: usize,
    names: Vec<String>,
}

impl Header {
    /// The first row that has every `wanted` column, under any separator.
    pub fn find(bytes: &[u8], is_last: bool, wanted: &[&str]) -> Result<Self> {
        let (rows, broken) = candidates(bytes, is_last);
        let matches =
            |row: &Self| wanted.iter().filter(|name| !row.places(name).is_empty()).count();
        let width = |row: &Self| row.names.iter().filter(|name| !name.is_empty()).count();
        let best = rows.into_iter().filter(|row| width(row) > 0).min_by_key(|row| {
            // A title may be the name of a column. With nothing to go by, the header is the first of the widest.
            let rank = if matches(row) > 0 { width(row).min(2) } else { width(row) };
            (Reverse(matches(row)), Reverse(rank), row.row, Reverse(row.names.len()))
        });
        match (best, broken) {
            (Some(mut header), _) if matches(&header) == wanted.len() => {
                // Then a comma in a cell is part of it.
                header.separator = header.separator.filter(|_| header.names.len() > 1);
                Ok(header)
            }
            (_, Some((row @ 1, broken))) => Err(format!("row {row}: {broken}").into()),
            (Some(header), _) => Ok(header),
            (None, _) => Err("the file has no header".into()),
        }
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }

    /// The index of a column.
    pub fn column(&self, name: &str) -> Result<usize> {
        match self.places(name)[..] {
            [index] => Ok(index),
            [] => {
                // Where there is no header, these are data.
                let could_be_key = |name: &str| {
                    !name.contains(char::is_alphabetic) || uuid::Uuid::try_parse(name).is_ok()
                };
                let names: Vec<_> = self
                    .names
                    .iter()
                    .filter(|name| !could_be_key(name))
                    .take(ROWS)
                    .map(|name| format!("{:?}", &name[..name.floor_char_boundary(64)]))
                    .collect();
                let there = if names.is_empty() {
                    "the file has no header".into()
                } else {
                    format!("the columns are {}", names.join(", "))
                };
                Err(format!("there is no column {name:?}; {there}").into())
            }
            _ => Err(format!(
                "the header has the column {name:?} more than once; rename all but one"
            )
            .into()),
        }
    }

    /// Letter case does not count, so `ID` repeats `id`.
    fn places(&self, name: &str) -> Vec<usize> {
        let name = name.trim().to_lowercase();
        (0..self.names.len()).filter(|&index| self.names[index].to_lowercase() == name).collect()
    }
}

/// The first rows under each separator that the file may have, and the first row that is broken.
fn candidates(bytes: &[u8], is_last: bool) -> (Vec<Header>, Option<(usize, Broken)>) {
    let start = if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
    let line = bytes[start..].split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let declared = match value(line).to_ascii_lowercase().as_bytes() {
        &[b's', b'e', b'p', b'=', separator] if separator != b'"' => Some([separator]),
        _ => None,
    };
    let (mut rows, mut broken, mut cells) = (Vec::new(), None, Vec::new());
    for &separator in declared.as_ref().map_or(&b",;\t|"[..], |declared| declared) {
        let mut records = Records { bytes, at: start, separator: Some(separator), is_last };
        if declared.is_some() {
            // A spreadsheet neither shows that line nor counts it.
            let _ = records.next(&mut cells);
        }
        for row in 1..=ROWS {
            match records.next(&mut cells) {
                Ok(true) => {
                    let names = cells
                        .iter()
                        .map(|cell| value(&bytes[cell.clone()]).trim().into())
                        .collect();
                    rows.push(Header { separator: Some(separator), row, end: records.at, names });
                }
                end => {
                    broken = broken.or(end.err().map(|broken| (row, broken)));
                    break;
                }
            }
        }
    }
    (rows, broken)
}
