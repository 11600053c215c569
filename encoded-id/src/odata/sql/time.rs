//! Dates and times in a filter.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};
use jiff::fmt::temporal::Pieces;

/// No database agrees with another on years outside these.
const YEARS: std::ops::RangeInclusive<i16> = 1..=9999;

pub(super) fn date(text: &str) -> Option<Date> {
    let date = Some(text).filter(|text| text.len() == "yyyy-mm-dd".len())?.parse::<Date>().ok()?;
    YEARS.contains(&date.year()).then_some(date)
}

/// The time in UTC. One without a zone is taken to be in UTC, and a date is its midnight.
///
/// jiff's `Timestamp` ends a day before 9999-12-31, which often stands for "never".
pub(super) fn utc(text: &str) -> Option<DateTime> {
    date(text.get(.."yyyy-mm-dd".len())?)?;
    let pieces =
        Pieces::parse(text).ok().filter(|pieces| pieces.time_zone_annotation().is_none())?;
    let offset = pieces.to_numeric_offset().map_or(0, |offset| offset.seconds());
    let local = pieces.date().to_datetime(pieces.time().unwrap_or_default());
    let utc = local.checked_sub(SignedDuration::from_secs(offset.into())).ok()?;
    YEARS.contains(&utc.year()).then_some(utc)
}
