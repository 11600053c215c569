//! Asks a type's own `Deserialize` what it expects at some place, with no value at hand.

pub(crate) mod blank;
mod deserializer;
mod order;
mod route;

use core::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};

use serde::Deserialize;

use self::blank::Blank;
pub use self::deserializer::Scout;
pub use self::order::Order;
pub use self::route::Stop;
pub(crate) use self::route::{Arrival, Offer, Report, Request, Step};

/// A type's `Deserialize`, with the type erased.
pub type Reader = fn(Scout<'_>) -> Result<(), Stop>;

pub(crate) fn read<T: Deserialize<'static>>(scout: Scout<'_>) -> Result<(), Stop> {
    T::deserialize(scout).map(drop)
}

/// Follows `route` into the type that `reader` reads, and makes the `offer` at its end.
pub(crate) fn send(reader: Reader, route: &[Step<'_>], offer: Option<Offer>) -> Report {
    let report = RefCell::new(Report::default());
    // To reach a tuple's second item or a map's value, a scout must get past what comes first.
    for blank in (0..).map_while(Blank::attempt) {
        let scout = Scout { route, offer, blank, report: &report };
        // Code that unwraps what it parses must not take down a request that never gave it input.
        let Ok(outcome) = panic::catch_unwind(AssertUnwindSafe(|| reader(scout))) else {
            return Report { accepted: false, ..report.into_inner() };
        };
        let mut report = report.borrow_mut();
        match outcome {
            Ok(()) => report.accepted |= report.arrival.is_some(),
            Err(Stop(name)) => report.repeated = name,
        }
        if report.arrival.is_some() || report.repeated.is_some() {
            break;
        }
    }
    report.into_inner()
}
