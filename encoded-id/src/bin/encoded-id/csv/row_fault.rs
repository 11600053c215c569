//! Why a row is left out. No message shows a cell, as any of them may be a key.

use std::fmt::{self, Display};

use super::reader::Quoting;

#[derive(Clone, Copy)]
pub enum RowFault {
    TooManyCells {
        cells: usize,
        header: usize,
    },
    TooFewCells {
        cells: usize,
        width: usize,
    },
    /// The row is short, and may be the rest of the earlier short `row`.
    Continues {
        row: usize,
    },
    /// With this quoting it has the header's width, and a key in a cell that would be copied.
    OtherQuoting(Quoting),
    OtherSeparator,
    /// `row`, which may be this row, is a header with the columns in other places.
    OtherHeader {
        row: usize,
    },
}

impl RowFault {
    /// What `--ragged` says in place of the error.
    pub fn warning(self) -> Option<&'static str> {
        match self {
            Self::TooFewCells { .. } | Self::Continues { .. } => None,
            Self::TooManyCells { .. } => {
                Some("it has more cells than the header, so a key may be in another column")
            }
            Self::OtherQuoting(_) => Some("its quotes may hide a key"),
            Self::OtherSeparator | Self::OtherHeader { .. } => {
                Some("it seems to be from another file, so a key may be in another column")
            }
        }
    }
}

impl Display for RowFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("left out, as ")?;
        match *self {
            Self::TooManyCells { cells, header } => write!(
                f,
                "it has {cells} cells and the header has {header}; \
                 put quotes around a cell that holds the separator, or pass --ragged"
            ),
            Self::TooFewCells { cells, width } => write!(
                f,
                "it has {cells} of {width} cells, and which are missing cannot be \
                 told; put quotes around a cell that holds a line break, or pass --ragged"
            ),
            Self::Continues { row } => write!(f, "it may be the rest of row {row}"),
            Self::OtherQuoting(Quoting::None) => f.write_str(
                "what is in its quotes looks like more cells or rows; \
                 pass --no-quote if quotes are data in this file, or --ragged if they are not",
            ),
            Self::OtherQuoting(_) => f.write_str(
                r#"it seems to write a quote as \", which moves its cells; export quotes as """#,
            ),
            Self::OtherSeparator => {
                f.write_str("it seems to have another separator; convert each file by itself")
            }
            Self::OtherHeader { row } => write!(
                f,
                "a different header starts another table in row {row}; convert each file by itself"
            ),
        }
    }
}
