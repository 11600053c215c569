//! How a filter that goes downstream may use a value that could hold a key.

use super::error::Error;
use super::place::FilterPlace;
use super::syntax::{Expr, Node};
use crate::fields::admit::{Admitted, ValueUse};

/// An operand, and what it names.
pub(super) type Side<'e, 'a> = (FilterPlace, &'e Expr<'a>);

const SEARCHES: &str = "contains endswith indexof matchespattern startswith";
const OF_LISTS: &str = "hassubsequence hassubset";
const OF_TEXT: &str = "concat length substring tolower toupper trim";
const OF_TIMES_AND_PLACES: &str = "date day fractionalseconds geo.distance geo.intersects \
                                   geo.length hour minute month second time totaloffsetminutes \
                                   totalseconds year";
const GIVE_NO_NUMBER: &str = "concat date maxdatetime mindatetime now substring time tolower \
                              toupper trim";

fn is_one_of(functions: &str, name: &str) -> bool {
    functions.split(' ').any(|function| function.eq_ignore_ascii_case(name))
}

pub(super) fn comparison([left, right]: [Side<'_, '_>; 2], usage: ValueUse) -> Result<(), Error> {
    [(left, right), (right, left)].into_iter().try_for_each(|((place, expr), other)| {
        let at = expr.span.start;
        if place.is_unrestricted() {
            return Ok(());
        }
        if let FilterPlace::Value(value) = place
            && let Some(admitted) = value.admit(at, other.1, usage)
        {
            return admitted.map(drop);
        }
        let is_allowed = match (place, other.0, &other.1.node) {
            (FilterPlace::Value(value), FilterPlace::Value(other), _) => {
                value.may_compare_with(other) || value.may_equal_same_type(other, usage)
            }
            (FilterPlace::Value(value), _, Node::Call(name, _)) => {
                value.may_be_text() && is_one_of(GIVE_NO_NUMBER, name)
            }
            _ => false,
        };
        if is_allowed { Ok(()) } else { Err(place.misuse(at)) }
    })
}

/// The result of arithmetic can be compared with anything. So the other operand must be a duration,
/// or a literal that shows that the field holds no key.
pub(super) fn arithmetic([left, right]: [Side<'_, '_>; 2]) -> Result<(), Error> {
    [(left, right.1), (right, left.1)].into_iter().try_for_each(|((place, expr), other)| {
        let at = expr.span.start;
        let is_allowed = match (place, &other.node) {
            _ if place.is_unrestricted() => true,
            (FilterPlace::Value(value), Node::Literal(literal)) => {
                literal.text.starts_with("duration'") && value.may_be_plain()
                    || value.admit(at, other, ValueUse::Order).transpose()?
                        == Some(Admitted::Freely)
            }
            _ => false,
        };
        if is_allowed { Ok(()) } else { Err(place.misuse(at)) }
    })
}

/// Checks `place`, which is the argument of `function` at this index.
pub(super) fn argument(
    place: FilterPlace,
    function: &str,
    arguments: &[Expr<'_>],
    index: usize,
) -> Result<(), Error> {
    let at = arguments[index].span.start;
    let FilterPlace::Value(value) = place else { return Err(place.misuse(at)) };
    let other = arguments.get(usize::from(index == 0));
    let admit = |usage| other.and_then(|other| value.admit(at, other, usage)).transpose();
    let is_allowed = if is_one_of(SEARCHES, function) {
        admit(ValueUse::Search)? == Some(Admitted::Freely) || value.may_be_text()
    } else if is_one_of(OF_LISTS, function) {
        !value.is_tuple_with_keys() && admit(ValueUse::Equality)?.is_some()
    } else if is_one_of(OF_TEXT, function) {
        // The other arguments of `substring` are numbers.
        value.may_be_text() && (index == 0 || is_one_of("concat", function))
    } else {
        value.may_be_plain() && is_one_of(OF_TIMES_AND_PLACES, function)
    };
    if is_allowed { Ok(()) } else { Err(value.misuse(at)) }
}
