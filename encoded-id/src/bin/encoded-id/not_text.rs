//! Recognizes a file that is not text by its first bytes, so that the error can say what it is.

use std::io;

pub fn refuse(start: &[u8]) -> io::Result<()> {
    let cause = match start {
        [0x1f, 0x8b, ..] => "it is compressed with gzip; pipe it through `gzip -dc`",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "it is compressed with zstd; pipe it through `zstd -dc`",
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            "it is compressed with xz; pipe it through `xz -dc`"
        }
        [b'B', b'Z', b'h', _, rest @ ..] if rest.starts_with(b"1AY&SY") => {
            "it is compressed with bzip2; pipe it through `bzip2 -dc`"
        }
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "it is a workbook or an archive; save it as CSV, or unpack it"
        }
        [b'P', b'A', b'R', b'1', 0x15, ..] => "it is Parquet; use the Python package",
        _ => return Ok(()),
    };
    Err(unreadable(cause))
}

pub fn unreadable(cause: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("cannot read the file: {cause}"))
}
