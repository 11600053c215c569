//! Maps a type that this crate does not know, by sending scouts into it.

use std::any::type_name;
use std::boxed::Box;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::string::String;
use std::sync::{OnceLock, PoisonError, RwLock};
use std::vec::Vec;

use super::model::{Link, Member, Scalar, Shape};
use crate::error::refusals;
use crate::fields::scout::blank::{self, NONSENSE};
use crate::fields::scout::{self, Arrival, Offer, Order, Reader, Report, Request, Step};

/// Past these, a type is left unseen. Only one that holds itself under no name gets that far.
const MAX_DEPTH: usize = 48;
const MAX_PLACES: usize = 20_000;

/// No struct has more, so clients cannot fill the memory with names.
const MAX_OPEN_MEMBERS: usize = 512;

/// Texts to offer, and what the first that a type takes makes it.
const SAMPLES: [(&str, Scalar); 21] = [
    (NONSENSE, Scalar::Text),
    (blank::DECIMAL, Scalar::Decimal),
    (blank::INTEGER, Scalar::Integer),
    (blank::GUID, Scalar::Guid),
    // Some dates are read from the start of a time, and some instants without a zone.
    (blank::LOCAL_TIME, Scalar::Other),
    (blank::INSTANT, Scalar::Instant),
    (blank::DATE, Scalar::Date),
    (blank::TIME, Scalar::Other),
    (blank::EMAIL, Scalar::Text),
    (blank::URL, Scalar::Text),
    ("abcdef", Scalar::Text),
    ("en", Scalar::Text),
    ("US", Scalar::Text),
    ("USD", Scalar::Text),
    ("UTC", Scalar::Text),
    ("1.0.0", Scalar::Text),
    ("+12025550100", Scalar::Text),
    ("127.0.0.1", Scalar::Other),
    ("127.0.0.0/8", Scalar::Other),
    ("PT1S", Scalar::Other),
    ("1s", Scalar::Other),
];

std::thread_local! {
    static SIGHTED: Cell<Option<Link>> = const { Cell::new(None) };
}

/// The `Deserialize` of an id calls this when it fails, as it does on a scout.
#[cfg(feature = "serde")]
pub(crate) fn sighted(link: Link) {
    SIGHTED.set(Some(link));
}

/// Shapes are made once, and kept for the life of the process.
struct Atlas<K>(RwLock<BTreeMap<K, &'static Shape>>);

impl<K: Ord> Atlas<K> {
    const fn new() -> Self {
        Self(RwLock::new(BTreeMap::new()))
    }

    fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Result<&'static Shape, usize>
    where
        K: std::borrow::Borrow<Q>,
    {
        let shapes = self.0.read().unwrap_or_else(PoisonError::into_inner);
        shapes.get(key).copied().ok_or(shapes.len())
    }

    fn keep(&self, key: K, shape: &'static Shape) -> &'static Shape {
        self.0.write().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert(shape)
    }
}

/// The shape of what `reader` reads, or of one `member` of that.
pub(super) fn survey(reader: Reader, member: Option<&'static str>) -> &'static Shape {
    // Two readers share an address only if they are the same code.
    static ATLAS: Atlas<(usize, Option<&str>)> = Atlas::new();
    let key = (reader as usize, member);
    ATLAS.get(&key).unwrap_or_else(|_| {
        let route = member.into_iter().map(Step::Member).collect();
        ATLAS.keep(key, Survey::new(reader, route).shape())
    })
}

struct Survey {
    reader: Reader,
    route: Vec<Step<'static>>,
    named: BTreeMap<[&'static str; 2], &'static Shape>,
    places: usize,
}

/// A scout's report, and what the ids on its way gave away.
struct Trip {
    report: Report,
    /// The id that the scout itself was handed to.
    link: Option<Link>,
    /// Something tried to read an id.
    met_id: bool,
}

impl Survey {
    fn new(reader: Reader, route: Vec<Step<'static>>) -> Self {
        Self { reader, route, named: BTreeMap::new(), places: 0 }
    }

    fn trip(&self, offer: Option<Offer>) -> Trip {
        let before = refusals::count();
        SIGHTED.set(None);
        let report = scout::send(self.reader, &self.route, offer);
        let link = SIGHTED.take();
        Trip { report, link, met_id: link.is_some() || refusals::count() != before }
    }

    fn at<T>(&mut self, step: Step<'static>, look: impl FnOnce(&mut Self) -> T) -> T {
        self.route.push(step);
        let found = look(self);
        self.route.pop();
        found
    }

    fn shape(&mut self) -> &'static Shape {
        self.places += 1;
        if self.route.len() > MAX_DEPTH || self.places > MAX_PLACES {
            return &Shape::Unseen;
        }
        let trip = self.trip(None);
        let arrival = match (trip.report.arrival, trip.link) {
            (Some(_), Some(link)) => return keep(Shape::Link(link)),
            (Some(arrival), None) => arrival,
            (None, _) if trip.met_id => return &Shape::Ids,
            (None, _) => return &Shape::Unseen,
        };
        let has_name =
            matches!(arrival.request, Request::Struct(_) | Request::Enum(_) | Request::Newtype);
        if !(has_name && arrival.is_type) {
            return self.contents(arrival);
        }
        let key = [arrival.ty, arrival.visitor];
        if let Some(shape) = self.named.get(&key) {
            return shape;
        }
        let contents = keep(OnceLock::new());
        let shape = keep(Shape::Named(arrival.ty, contents));
        self.named.insert(key, shape);
        let found = self.contents(arrival);
        // A newtype of itself would be followed for ever.
        contents.get_or_init(|| if leads_to(found, shape) { &Shape::Unseen } else { found });
        shape
    }

    fn contents(&mut self, arrival: Arrival) -> &'static Shape {
        keep(match arrival.request {
            Request::Boolean => Shape::Scalar(Scalar::Boolean),
            Request::Integer => Shape::Scalar(Scalar::Integer),
            Request::Float32 => Shape::Scalar(Scalar::Float32),
            Request::Float64 => Shape::Scalar(Scalar::Float64),
            Request::Char => Shape::Scalar(Scalar::Text),
            Request::Unit => Shape::Scalar(Scalar::Other),
            Request::Any if arrival.ty == type_name::<serde_json::Value>() => Shape::Json,
            Request::Any | Request::Text | Request::Identifier => self.parsed(arrival.request),
            Request::Ignored => Shape::Unseen,
            Request::Option => Shape::Optional(self.at(Step::Inside, Self::shape)),
            Request::Newtype => return self.at(Step::Inside, Self::shape),
            Request::List => {
                Shape::List(self.at(Step::Item(0), Self::shape), Order::of(arrival.ty))
            }
            Request::Tuple(len) => {
                let items = (0..len).map(|index| self.at(Step::Item(index), Self::shape));
                Shape::Tuple(items.collect::<Vec<_>>().leak())
            }
            Request::Map => self.map(),
            Request::Struct(names) => Shape::Struct(self.members(names)),
            Request::Enum(names) => self.variants(names),
        })
    }

    /// A type that says what it is only by what it takes.
    fn parsed(&self, request: Request) -> Shape {
        // No format reads the empty string, so any id that is handed it speaks up.
        let lures = [Offer::Text(""), Offer::Text(NONSENSE), Offer::List];
        if lures.into_iter().any(|offer| self.trip(Some(offer)).met_id) {
            return Shape::Ids;
        }
        let takes = |offer| self.trip(Some(offer)).report.accepted;
        let scalar = SAMPLES.into_iter().find(|&(text, _)| takes(Offer::Text(text)));
        let takes_plain = || scalar.is_some() || takes(Offer::Number) || takes(Offer::Boolean);
        // What sets a value aside for later takes anything, and so has said nothing.
        let takes_all = || {
            [Offer::Text(NONSENSE), Offer::Number, Offer::Boolean, Offer::List]
                .into_iter()
                .all(takes)
        };
        let is_buffer =
            request == Request::Any && self.trip(Some(Offer::Object)).report.looked_inside;
        match (takes_plain(), is_buffer) {
            (true, false) => Shape::Scalar(scalar.map_or(Scalar::Other, |(_, scalar)| scalar)),
            (true, true) if !takes_all() => Shape::Scalar(Scalar::Mixed),
            // It may read an id once it is past some check of its own.
            _ => Shape::Unseen,
        }
    }

    fn members(&mut self, names: &[&'static str]) -> &'static [Member] {
        let members = names.iter().map(|&name| Member {
            name,
            real_name: self
                .at(Step::Twice(name), |this| this.trip(None))
                .report
                .repeated
                .unwrap_or(name),
            shape: self.at(Step::Member(name), Self::shape),
        });
        members.collect::<Vec<_>>().leak()
    }

    fn variants(&mut self, names: &[&'static str]) -> Shape {
        let is_unit = |this: &mut Self| {
            this.trip(None).report.arrival.is_some_and(|end| end.request == Request::Unit)
        };
        if names.iter().all(|name| self.at(Step::Variant(name), is_unit)) {
            return Shape::Scalar(Scalar::Enum);
        }
        let variants = names.iter().map(|&name| Member {
            name,
            real_name: name,
            shape: self.at(Step::Variant(name), Self::shape),
        });
        Shape::Struct(variants.collect::<Vec<_>>().leak())
    }

    fn map(&mut self) -> Shape {
        let key = self.at(Step::Key, |this| this.trip(None)).report.arrival;
        if key.is_some_and(|key| key.request == Request::Identifier) {
            return self.open();
        }
        match self.at(Step::Key, Self::shape).core() {
            Shape::Scalar(_) => Shape::Map(self.at(Step::Value, Self::shape)),
            Shape::Unseen => Shape::Unseen,
            _ => Shape::Ids,
        }
    }

    /// Serde sets aside the members that are not the struct's own, where no scout can follow.
    fn open(&self) -> Shape {
        let (reader, route, atlas) = (self.reader, self.route.clone(), Atlas::<&str>::new());
        Shape::Open(keep(move |name: &str| {
            let visitor = |name| {
                let route = [&route[..], &[Step::Member(name)]].concat();
                scout::send(reader, &route, None).arrival.map(|end| end.visitor)
            };
            match atlas.get(name) {
                Ok(shape) => shape,
                Err(MAX_OPEN_MEMBERS..) => &Shape::Unseen,
                Err(_) if visitor(name) == visitor(NONSENSE) => &Shape::Unseen,
                Err(_) => {
                    let name = &*String::from(name).leak();
                    let mut survey = Self::new(reader, route.clone());
                    atlas.keep(name, survey.at(Step::Member(name), Self::shape))
                }
            }
        }))
    }
}

/// Whether nothing but names and `Option`s lie between `shape` and `named`.
fn leads_to(shape: &Shape, named: &Shape) -> bool {
    match shape {
        _ if std::ptr::eq(shape, named) => true,
        Shape::Optional(inner) => leads_to(inner, named),
        Shape::Named(_, inner) => inner.get().is_some_and(|inner| leads_to(inner, named)),
        _ => false,
    }
}

fn keep<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
