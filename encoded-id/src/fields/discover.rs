//! Finds the shape of a user's type, by asking its `Deserialize` what it expects at each place.

use std::any::type_name;
use std::boxed::Box;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::string::String;
use std::sync::{OnceLock, PoisonError, RwLock};
use std::vec::Vec;

use super::known::{Order, Scalar};
use super::model::{JsonShape, Link, Member, Opaque, ShapeCache};
use super::tracer::{Answer, Goal, ReadFn, Request, RouteStep, TraceResult, trace};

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
            trace(self.reader, &route, Goal::Ask).answer.filter(|end| !end.is_buffer())?;
            // Only the struct's own names get here, so a client cannot leak memory with made-up
            // ones.
            let name = &*String::from(name).leak();
            let route = [&self.route[..], &[RouteStep::Member(name)]].concat();
            Some(members.fill(name, ShapeWalker::new(self.reader, route)))
        })
    }
}

struct ShapeWalker {
    reader: ReadFn,
    route: Vec<RouteStep<'static>>,
    named: BTreeMap<[&'static str; 3], &'static JsonShape>,
    places: usize,
    /// The route is inside a value that is read as one type, and then converted to another.
    is_converted: bool,
}

impl ShapeWalker {
    fn new(reader: ReadFn, route: Vec<RouteStep<'static>>) -> Self {
        Self { reader, route, named: BTreeMap::new(), places: 0, is_converted: false }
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
        // A wrapper such as `Box<T>` has the name of what it reads in its own.
        let is_converted = !(answer.ty.is_empty() || answer.ty.contains(answer.value));
        let outer = self.is_converted;
        self.is_converted |= is_converted;
        let shape = self.layout(answer);
        self.is_converted = outer;
        own_id(shape, answer).map_or(shape, |link| leak(JsonShape::Nested(link.target, shape)))
    }

    fn layout(&mut self, answer: Answer) -> &'static JsonShape {
        leak(match answer.request {
            _ if answer.is_buffer() => JsonShape::Unseen,
            Request::Scalar(scalar) => JsonShape::Scalar(scalar),
            Request::Unit => JsonShape::Unit,
            Request::Any if answer.value == type_name::<serde_json::Value>() => {
                if self.is_converted { JsonShape::ConvertedJson } else { JsonShape::Json }
            }
            Request::Any | Request::Text | Request::Ignored => self.opaque(answer),
            Request::Option => JsonShape::Optional(self.at(RouteStep::Inside, Self::shape)),
            Request::Newtype => return self.at(RouteStep::Inside, Self::shape),
            Request::List => JsonShape::List(self.item(0), Order::of(answer.value)),
            Request::Tuple(_) if answer.value.starts_with('[') => {
                JsonShape::List(self.item(0), Order::Stable)
            }
            Request::Tuple(len) => {
                let items = (0..len).map(|index| self.item(index)).collect::<Vec<_>>().leak();
                if items.iter().any(|item| matches!(item, JsonShape::Unseen)) {
                    self.opaque_with_items(answer, items)
                } else {
                    JsonShape::Tuple(items)
                }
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
            .is_some_and(|end| end.is_buffer())
        {
            return None;
        }
        let twice = self.at(RouteStep::Twice(name), |this| this.ask());
        let is_named = |name: &&'static str| twice.is_duplicate(name);
        let real_name = [name].iter().chain(names).copied().find(is_named).unwrap_or(name);
        Some(Member {
            name,
            real_name,
            field: twice.field,
            shape: self.at(RouteStep::Member(name), Self::shape),
        })
    }

    fn opaque(&self, answer: Answer) -> JsonShape {
        self.opaque_with_items(answer, &[])
    }

    fn opaque_with_items(&self, answer: Answer, items: &'static [&'static JsonShape]) -> JsonShape {
        let has_members = matches!(answer.request, Request::Map | Request::Struct(_));
        JsonShape::Opaque(leak(Opaque {
            reader: self.reader,
            route: self.route.clone(),
            answer,
            compound: OnceLock::new(),
            members: (has_members && answer.is_serde_visitor()).then(ShapeCache::default),
            items,
        }))
    }
}

/// A member that is an id of the struct's own type. Only an entity can have one.
fn own_id(shape: &JsonShape, answer: Answer) -> Option<Link> {
    let own = |member: &JsonShape| {
        let is_own =
            |link: &Link| [answer.ty, answer.value].contains(&((link.target)().type_name)());
        member.leaf().link().filter(is_own)
    };
    match shape {
        JsonShape::Struct(members) => members.iter().find_map(|member| own(member.shape)),
        // A struct with a `flatten` field names only the first member that it lacks.
        JsonShape::Opaque(opaque) if opaque.members.is_some() => {
            let first = answer.is_direct().then(|| opaque.first_member()).flatten();
            first.into_iter().chain(["id"]).find_map(|name| own(opaque.member(name)?))
        }
        _ => None,
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
