//! The tree of an OData expression. It knows nothing of entities.

mod literal;
mod parser;

use std::boxed::Box;
use std::ops::Range;
use std::vec::Vec;

pub(super) use self::literal::{Literal, LiteralKind};
pub(super) use self::parser::{parse, parse_orderby, parse_predicate};

const MAX_LEN: usize = 64 * 1024;
const MAX_DEPTH: usize = 64;
const MAX_ORDER_ITEMS: usize = 64;

pub(super) struct Expr<'a> {
    /// Without the parentheses around it, which leave no node.
    pub(super) span: Range<usize>,
    pub(super) node: Node<'a>,
}

pub(super) enum Node<'a> {
    Literal(Literal<'a>),
    Path(Vec<Segment<'a>>),
    /// A built-in function.
    Call(&'a str, Vec<Expr<'a>>),
    /// `(a, b)` after `in`, or `[a, b]`.
    List(Vec<Expr<'a>>),
    Object(Vec<(Literal<'a>, Expr<'a>)>),
    Not(Box<Expr<'a>>),
    Negate(Box<Expr<'a>>),
    /// Operators of one precedence, from left to right. It is flat, so length costs no stack.
    Chain(Box<Expr<'a>>, Vec<(Operator, Expr<'a>)>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Or,
    And,
    Eq,
    Ne,
    Gt,
    Ge,
    Lt,
    Le,
    Additive,
    Multiplicative,
    Has,
    In,
}

#[derive(Clone, Copy)]
pub(super) enum SortOrder {
    Ascending,
    Descending,
}

pub(super) struct Segment<'a> {
    pub(super) name: Identifier<'a>,
    pub(super) suffix: Suffix<'a>,
}

#[derive(Clone, Copy)]
pub(super) struct Identifier<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
}

/// What a segment has in parentheses.
pub(super) enum Suffix<'a> {
    None,
    /// `any(v: ...)`, `all(v: ...)` or `any()`.
    Lambda(Option<(Identifier<'a>, Box<Expr<'a>>)>),
    /// `$filter(...)` or `$count($filter=...)`.
    Filter(Box<Expr<'a>>),
    /// A key, or a function's parameters.
    Arguments(Vec<(Option<Identifier<'a>>, Expr<'a>)>),
}

/// Within one filter, a span is one expression.
impl PartialEq for Expr<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.span == other.span
    }
}

impl Expr<'_> {
    pub(super) fn is(&self, kind: LiteralKind) -> bool {
        matches!(self.node, Node::Literal(literal) if literal.kind == kind)
    }
}

impl Operator {
    /// The operator for the same comparison with its sides swapped.
    pub(super) fn mirrored(self) -> Self {
        match self {
            Self::Gt => Self::Lt,
            Self::Ge => Self::Le,
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            _ => self,
        }
    }
}

impl Identifier<'_> {
    pub(super) fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }
}
