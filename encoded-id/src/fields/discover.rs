//! Finds the shape of a user's type, by asking its `Deserialize` what it expects at each place.

use std::any::type_name;
use std::boxed::Box;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::string::{String, ToString};
use std::sync::{OnceLock, PoisonError, RwLock};
use std::vec::Vec;

use serde::de::{Error as _, IgnoredAny};

use super::known::{Order, Scalar};
use super::model::{JsonShape, Member, Opaque, ShapeCache};
use super::tracer::{Answer, Goal, ReadFn, Request, RouteStep, TraceResult, is_in_serde, trace};

/// Past these limits a shape is `Unseen`. Only a newtype or a list that contains itself gets that
/// far.
const MAX_DEPTH: usize = 48;
const MAX_PLACES: usize = 20_000;

std::thread_local! {
    /// How an id shows itself to a trace. A trace gives it no value, so its `Deserialize` fails,
    /// and sets this on the way out.
    pub(super) static ID_SHAPE: Cell<Option<&'static JsonShape>> = const { Cell::new(None) };
}

impl ShapeCache {
    fn get(&self, reader: ReadFn, name: &str) -> Option<&'static JsonShape> {
        let shapes = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let shapes: &BTreeMap<(usize, &str), _> = &shapes;
        shapes.get(&(reader as usize, name)).copied()
    }

    fn fill(&self, name: &'static str, mut walker: ShapeWalker) -> &'static JsonShape {
        let (key, shape) = ((walker.reader as usize, name), walker.shape());
        self.0.write().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert(shape)
    }
}

/// The shape of what `reader` reads, or of one `member` of that.
pub(super) fn discover(reader: ReadFn, member: Option<&'static str>) -> &'static JsonShape {
    // Two readers share an address only if they are the same code.
    static SHAPES: ShapeCache = ShapeCache(RwLock::new(BTreeMap::new()));
    let name = member.unwrap_or("\0");
    SHAPES.get(reader, name).unwrap_or_else(|| {
        SHAPES.fill(
            name,
            ShapeWalker::new(reader, member.into_iter().map(RouteStep::Member).collect()),
        )
    })
}

impl Opaque {
    /// The shape of a member, if this is a derived struct that reads the member at once.
    pub(super) fn member(&self, name: &str) -> Option<&'static JsonShape> {
        let members = self.members.as_ref()?;
        members.get(self.reader, name).or_else(|| {
            let route = [&self.route[..], &[RouteStep::Member(name)]].concat();
            trace(self.reader, &route, Goal::Ask).answer.filter(|end| !is_buffer(end))?;
            // Only the struct's own names get here, so a client cannot leak memory with made-up
            // ones.
            let name = &*String::from(name).leak();
            let route = [&self.route[..], &[RouteStep::Member(name)]].concat();
            Some(members.fill(name, ShapeWalker::new(self.reader, route)))
        })
    }
}

/// Whether serde sets the value aside to read it later, or drops it.
fn is_buffer(answer: &Answer) -> bool {
    // Serde's buffer type is private, and its path has changed between versions. But the only other
    // type that serde itself reads into is `IgnoredAny`.
    let is_content = is_in_serde(answer.value) && answer.value != type_name::<IgnoredAny>();
    answer.request == Request::Ignored || is_content && ["", answer.value].contains(&answer.ty)
}

struct ShapeWalker {
    reader: ReadFn,
    route: Vec<RouteStep<'static>>,
    named: BTreeMap<[&'static str; 3], &'static JsonShape>,
    places: usize,
}

impl ShapeWalker {
    fn new(reader: ReadFn, route: Vec<RouteStep<'static>>) -> Self {
        Self { reader, route, named: BTreeMap::new(), places: 0 }
    }

    fn at<T>(&mut self, step: RouteStep<'static>, look: impl FnOnce(&mut Self) -> T) -> T {
        self.route.push(step);
        let found = look(self);
        self.route.pop();
        found
    }

    fn ask(&self) -> TraceResult {
        trace(self.reader, &self.route, Goal::Ask)
    }

    fn shape(&mut self) -> &'static JsonShape {
        self.places += 1;
        if self.route.len() > MAX_DEPTH || self.places > MAX_PLACES {
            return &JsonShape::Unseen;
        }
        ID_SHAPE.set(None);
        let answer = match (self.ask().answer, ID_SHAPE.take()) {
            (Some(_), Some(id)) => return id,
            (Some(answer), None) => answer,
            (None, _) => return &JsonShape::Unseen,
        };
        // A `try_from` may turn a `String` into any type, so that says nothing. But a type that is
        // converted from a date or a UUID counts as one.
        let converted = || Scalar::of(answer.value).filter(|&scalar| scalar != Scalar::Text);
        if let Some(scalar) = Scalar::of(answer.ty).or_else(converted) {
            return leak(JsonShape::Scalar(scalar));
        }
        // Named types are cached by `type_name`, which ends recursion. A variant is not, as its
        // visitor has the same name as those of its siblings.
        let has_name =
            matches!(answer.request, Request::Struct(_) | Request::Enum(_) | Request::Tuple(_));
        if !has_name
            || answer.ty.is_empty() && matches!(self.route.last(), Some(RouteStep::Variant(_)))
        {
            return self.contents(answer);
        }
        let key = [answer.ty, answer.value, answer.visitor];
        if let Some(shape) = self.named.get(&key) {
            return shape;
        }
        let contents = leak(OnceLock::new());
        let shape =
            *self.named.entry(key).or_insert(leak(JsonShape::Named(answer.value, contents)));
        contents.get_or_init(|| self.contents(answer));
        shape
    }

    fn contents(&mut self, answer: Answer) -> &'static JsonShape {
        leak(match answer.request {
            _ if is_buffer(&answer) => JsonShape::Unseen,
            Request::Scalar(scalar) => JsonShape::Scalar(scalar),
            Request::Unit => JsonShape::Unit,
            Request::Any if answer.value == type_name::<serde_json::Value>() => JsonShape::Json,
            Request::Any | Request::Text | Request::Ignored => self.opaque(answer),
            Request::Option => JsonShape::Optional(self.at(RouteStep::Inside, Self::shape)),
            Request::Newtype => return self.at(RouteStep::Inside, Self::shape),
            Request::List => JsonShape::List(self.item(0), Order::of(answer.value)),
            Request::Tuple(_) if answer.value.starts_with('[') => {
                JsonShape::List(self.item(0), Order::Stable)
            }
            Request::Tuple(len) => {
                let items: Vec<_> = (0..len).map(|index| self.item(index)).collect();
                let is_reached = !items.iter().any(|item| matches!(item, JsonShape::Unseen));
                if is_reached { JsonShape::Tuple(items.leak()) } else { self.opaque(answer) }
            }
            // A struct with a `flatten` field reads as a map, and does not list its members.
            Request::Map => match self.at(RouteStep::Value, Self::shape) {
                JsonShape::Unseen => self.opaque(answer),
                value => JsonShape::Map { key: self.at(RouteStep::Key, Self::shape), value },
            },
            Request::Struct(names) => {
                let members = names.iter().map(|name| self.member(name, names));
                let members = members.collect::<Option<Vec<_>>>();
                members.map_or_else(
                    || self.opaque(answer),
                    |members| JsonShape::Struct(members.leak()),
                )
            }
            Request::Enum(names) => {
                let variants = names.iter().map(|&name| {
                    let shape = self.at(RouteStep::Variant(name), Self::shape);
                    Member { name, real_name: name, field: None, shape }
                });
                JsonShape::Enum(variants.collect::<Vec<_>>().leak())
            }
        })
    }

    fn item(&mut self, index: usize) -> &'static JsonShape {
        self.at(RouteStep::Item(index), Self::shape)
    }

    /// `None` if serde sets the member aside, as it does the content of an enum with `content`.
    fn member(&mut self, name: &'static str, names: &[&'static str]) -> Option<Member> {
        if self
            .at(RouteStep::Member(name), |this| this.ask())
            .answer
            .is_some_and(|end| is_buffer(&end))
        {
            return None;
        }
        let TraceResult { error, field, .. } = self.at(RouteStep::Twice(name), |this| this.ask());
        let is_named =
            |name: &&'static str| error == serde_json::Error::duplicate_field(name).to_string();
        let real_name = [name].iter().chain(names).copied().find(is_named).unwrap_or(name);
        Some(Member {
            name,
            real_name,
            field,
            shape: self.at(RouteStep::Member(name), Self::shape),
        })
    }

    fn opaque(&self, answer: Answer) -> JsonShape {
        let has_members = matches!(answer.request, Request::Map | Request::Struct(_));
        JsonShape::Opaque(leak(Opaque {
            reader: self.reader,
            route: self.route.clone(),
            asks_for_text: answer.request == Request::Text,
            members: (has_members && answer.is_serde_visitor()).then(ShapeCache::default),
        }))
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
