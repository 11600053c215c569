//! What spreadsheets and pandas do to a cell.

use encoded_id_core::format::is_number;

const ROUNDED: &str = "a spreadsheet or a float has rounded it; export the column again, as text";
const RAN: &str = "a spreadsheet ran it as a formula; export it again, with --spreadsheet";

/// From this value up, an `f64` cannot hold every integer.
const EXACT: u64 = 1 << 53;

/// The error for a value that a spreadsheet has visibly altered, such as `#NAME?` or `1.2E+15`.
#[inline]
pub fn damage(value: &str) -> Option<&'static str> {
    const ERRORS: [&str; 8] =
        ["#NAME?", "#VALUE!", "#REF!", "#NUM!", "#DIV/0!", "#NULL!", "#N/A", "#ERROR!"];
    let is_scientific = || {
        let (mantissa, exponent) = value.split_once(['E', 'e'])?;
        let is_number =
            mantissa.bytes().all(|byte| byte.is_ascii_digit() || b"-.,".contains(&byte));
        (is_number && !mantissa.is_empty())
            .then_some(exponent.strip_prefix('+')?.parse::<u16>().ok()?)
    };
    match value.as_bytes() {
        [b'#', ..] if ERRORS.contains(&value) => Some(RAN),
        _ if value.bytes().any(|byte| byte == b'+') => is_scientific().map(|_| ROUNDED),
        _ => None,
    }
}

/// Strips the `.0` or `.00` that a float adds to an integer. `.000` stays, as the dot may be a
/// thousands separator.
#[inline]
pub fn whole(value: &str) -> Result<&str, &'static str> {
    let ([digits @ .., b'.' | b',', b'0'] | [digits @ .., b'.' | b',', b'0', b'0']) =
        value.as_bytes()
    else {
        return Ok(value);
    };
    let digits = &value[..digits.len()];
    match digits.parse::<i128>() {
        Ok(key) if key.unsigned_abs() >= EXACT.into() => Err(ROUNDED),
        _ => Ok(digits),
    }
}

#[inline]
pub fn is_formula(value: &str) -> bool {
    value.starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_number(value)
}

/// Whether `--spreadsheet` puts an apostrophe before `value`. A value that looks marked already
/// gets a second apostrophe, so that it reads back unchanged.
#[inline]
pub fn needs_mark(value: &str) -> bool {
    is_formula(value.trim_start_matches('\''))
}

/// The value before `--spreadsheet` marked it, if it looks marked.
#[inline]
pub fn unmarked(value: &str) -> Option<&str> {
    value.strip_prefix('\'').filter(|rest| needs_mark(rest))
}
