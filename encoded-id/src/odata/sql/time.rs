//! Dates and times in a filter.

use std::format;
use std::string::String;

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, datetime};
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

/// The time since 1970 as an SQL interval. It has no days, as their length depends on the zone.
pub(super) fn since_1970(utc: DateTime) -> String {
    let since = utc.duration_since(datetime(1970, 1, 1, 0, 0, 0, 0));
    let (sign, since) = (if since.is_negative() { "-" } else { "" }, since.abs());
    let (hours, minutes, seconds) = (since.as_hours(), since.as_mins() % 60, since.as_secs() % 60);
    format!("{sign}{hours}:{minutes:02}:{seconds:02}.{:09}", since.subsec_nanos())
}
