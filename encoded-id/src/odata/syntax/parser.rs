//! A recursive-descent parser for OData 4.01's `commonExpr`. It never backtracks past one token.

use std::boxed::Box;
use std::vec::Vec;

use unicode_ident::is_xid_continue;

use super::literal::{self, Literal, LiteralKind};
use super::{
    Expr, Identifier, MAX_DEPTH, MAX_LEN, MAX_ORDER_ITEMS, Node, Operator, Segment, SortOrder,
    Suffix,
};
use crate::odata::error::{Error, FilterFault};

type Result<T> = std::result::Result<T, Error>;

/// Binary operators, from the loosest to the tightest.
const LEVELS: &[&[(&str, Operator)]] = &[
    &[("or", Operator::Or)],
    &[("and", Operator::And)],
    &[("eq", Operator::Eq), ("ne", Operator::Ne)],
    &[("gt", Operator::Gt), ("ge", Operator::Ge), ("lt", Operator::Lt), ("le", Operator::Le)],
    &[("add", Operator::Additive), ("sub", Operator::Additive)],
    &[
        ("mul", Operator::Multiplicative),
        ("div", Operator::Multiplicative),
        ("divby", Operator::Multiplicative),
        ("mod", Operator::Multiplicative),
    ],
    &[("has", Operator::Has), ("in", Operator::In)],
];

/// `not` and `-` bind looser than this level, and tighter than the others.
const MEMBERSHIP: usize = LEVELS.len() - 1;

const FUNCTIONS: &str = "case cast ceiling concat contains date day endswith floor \
                         fractionalseconds geo.distance geo.intersects geo.length hassubsequence \
                         hassubset hour indexof isof length matchespattern maxdatetime \
                         mindatetime minute month now round second startswith substring time \
                         tolower totaloffsetminutes totalseconds toupper trim year";

const SPACE: [char; 4] = [' ', '\t', '\r', '\n'];

pub(in crate::odata) fn parse(text: &str) -> Result<Expr<'_>> {
    parse_whole(text, Parser::expr)
}

pub(in crate::odata) fn parse_orderby(text: &str) -> Result<Vec<(Expr<'_>, SortOrder)>> {
    parse_whole(text, |parser| {
        let mut items = Vec::new();
        while items.is_empty() || parser.eat(',') {
            if items.len() == MAX_ORDER_ITEMS {
                return Err(FilterFault::TooMany { items: MAX_ORDER_ITEMS }.at(parser.at));
            }
            parser.skip_space();
            items.push((parser.expr()?, parser.direction()?));
        }
        Ok(items)
    })
}

/// Parses `(value)` or `(name=value)`.
pub(in crate::odata) fn parse_predicate(text: &str) -> Result<(Option<Identifier<'_>>, Expr<'_>)> {
    parse_whole(text, |parser| {
        if parser.rest().starts_with('(') {
            parser.enclosed(')', Parser::argument)
        } else {
            Err(parser.expected("`(`"))
        }
    })
}

fn parse_whole<'a, T>(text: &'a str, rule: fn(&mut Parser<'a>) -> Result<T>) -> Result<T> {
    if text.len() > MAX_LEN {
        return Err(FilterFault::TooLong { bytes: MAX_LEN }.at(MAX_LEN));
    }
    let mut parser = Parser { text, at: 0, depth: 0 };
    let value = rule(&mut parser)?;
    parser.skip_space();
    if parser.rest().is_empty() {
        Ok(value)
    } else {
        Err(parser.expected("an operator between spaces, or the end"))
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn expr(&mut self) -> Result<Expr<'a>> {
        self.chain(0)
    }

    /// What follows an item of `$orderby`, as far as the comma or the end.
    fn direction(&mut self) -> Result<SortOrder> {
        let word = self.rest().split(',').next().unwrap_or_default();
        let is = |keyword| {
            word.starts_with(SPACE) && word.trim_matches(SPACE).eq_ignore_ascii_case(keyword)
        };
        let direction = if is("desc") { SortOrder::Descending } else { SortOrder::Ascending };
        if !(is("asc") || is("desc") || word.trim_matches(SPACE).is_empty()) {
            self.skip_space();
            return Err(self.expected("`asc`, `desc`, a comma or the end"));
        }
        self.at += word.len();
        Ok(direction)
    }

    fn chain(&mut self, level: usize) -> Result<Expr<'a>> {
        let start = self.at;
        let first = self.operand(level)?;
        let mut rest = Vec::new();
        while let Some(operator) = self.operator(level) {
            let is_list = operator == Operator::In && self.rest().starts_with('(');
            rest.push((operator, if is_list { self.list(')')? } else { self.operand(level)? }));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            self.expr_from(start, Node::Chain(Box::new(first), rest))
        })
    }

    fn operand(&mut self, level: usize) -> Result<Expr<'a>> {
        match MEMBERSHIP - level {
            0 => self.primary(),
            1 => self.unary(),
            _ => self.chain(level + 1),
        }
    }

    fn operator(&mut self, level: usize) -> Option<Operator> {
        let word = self.rest().strip_prefix(SPACE)?.trim_start_matches(SPACE);
        let (operator, rest) = LEVELS[level]
            .iter()
            .find_map(|&(name, operator)| Some((operator, after_word(word, name)?)))?;
        self.at = self.text.len() - rest.len();
        Some(operator)
    }

    fn unary(&mut self) -> Result<Expr<'a>> {
        let start = self.at;
        let (wrap, rest): (fn(_) -> _, _) =
            match (after_word(self.rest(), "not"), self.rest().strip_prefix('-')) {
                (Some(rest), _) => (Node::Not, rest),
                (_, Some(rest)) if literal::unquoted(self.rest()).is_none() => {
                    (Node::Negate, rest.trim_start_matches(SPACE))
                }
                _ => return self.chain(MEMBERSHIP),
            };
        self.at = self.text.len() - rest.len();
        // `not (...)` counts as one level, and the parentheses already count it.
        let operand = if rest.starts_with('(') { self.unary()? } else { self.nested(Self::unary)? };
        Ok(self.expr_from(start, wrap(Box::new(operand))))
    }

    fn primary(&mut self) -> Result<Expr<'a>> {
        match self.rest().bytes().next() {
            Some(b'(') => self.enclosed(')', Self::expr),
            Some(b'[') => self.list(']'),
            Some(b'{') => self.object(),
            Some(b'\'') => self.quoted(self.at, LiteralKind::String),
            _ => match literal::unquoted(self.rest()) {
                Some((kind, len)) => {
                    let (at, text) = (self.at, &self.rest()[..len]);
                    self.at += len;
                    self.at += usize::from(self.rest().starts_with(kind.suffixes()));
                    Ok(self.expr_from(at, Node::Literal(Literal { kind, text, at })))
                }
                None => self.named(),
            },
        }
    }

    /// Anything that starts with a name: a keyword, a typed literal, a call or a path.
    fn named(&mut self) -> Result<Expr<'a>> {
        let name = self.name("a value")?;
        if self.rest().starts_with('\'') {
            return self.quoted(name.at, LiteralKind::Other);
        }
        let kind = match name.text {
            "INF" | "NaN" => Some(LiteralKind::Other),
            _ if name.is("null") => Some(LiteralKind::Null),
            _ if name.is("true") || name.is("false") => Some(LiteralKind::Boolean),
            _ => None,
        };
        if let Some(kind) = kind {
            return Ok(self.literal(name.at, kind));
        }
        let opens = self.rest().starts_with('(');
        if opens && FUNCTIONS.split(' ').any(|function| name.is(function)) {
            let separators: &[char] = if name.is("case") { &[',', ':'] } else { &[','] };
            let arguments = self.separated(')', separators, Self::expr)?;
            return Ok(self.expr_from(name.at, Node::Call(name.text, arguments)));
        }
        if opens && (name.is("any") || name.is("all")) {
            return Err(
                FilterFault::Expected("the path of a collection before `any` or `all`").at(name.at)
            );
        }
        self.path(name)
    }

    fn path(&mut self, first: Identifier<'a>) -> Result<Expr<'a>> {
        let mut segments = Vec::new();
        let mut name = first;
        loop {
            segments.push(Segment { name, suffix: self.suffix(name)? });
            name = if self.eat('/') {
                self.name("a property")?
            } else if self.rest().starts_with('(') {
                // A key after a function or a filter is a segment with no name.
                Identifier { text: "", at: self.at }
            } else {
                return Ok(self.expr_from(first.at, Node::Path(segments)));
            };
        }
    }

    fn suffix(&mut self, name: Identifier<'a>) -> Result<Suffix<'a>> {
        if !self.rest().starts_with('(') {
            Ok(Suffix::None)
        } else if name.is("any") || name.is("all") {
            self.enclosed(')', |this| {
                if name.is("any") && this.rest().starts_with(')') {
                    return Ok(Suffix::Lambda(None));
                }
                let variable = this.name("a lambda variable")?;
                this.punctuation(':', "`:`")?;
                Ok(Suffix::Lambda(Some((variable, Box::new(this.expr()?)))))
            })
        } else if name.is("$filter") || name.is("$count") {
            self.enclosed(')', |this| {
                if name.is("$count") {
                    let option = this.name("`$filter=`")?;
                    if !(option.is("$filter") || option.is("filter")) {
                        return Err(FilterFault::Unsupported(
                            "an option of `$count` other than `$filter`",
                        )
                        .at(option.at));
                    }
                    this.punctuation('=', "`=`")?;
                }
                Ok(Suffix::Filter(Box::new(this.expr()?)))
            })
        } else {
            self.separated(')', &[','], Self::argument).map(Suffix::Arguments)
        }
    }

    fn argument(&mut self) -> Result<(Option<Identifier<'a>>, Expr<'a>)> {
        let start = self.at;
        let name = self.name("a name").ok().filter(|_| self.eat('='));
        if name.is_none() {
            self.at = start;
        }
        Ok((name, self.expr()?))
    }

    fn list(&mut self, close: char) -> Result<Expr<'a>> {
        let start = self.at;
        let item = if close == ']' { Self::json_value } else { Self::expr };
        let items = self.separated(close, &[','], item)?;
        Ok(self.expr_from(start, Node::List(items)))
    }

    fn object(&mut self) -> Result<Expr<'a>> {
        let start = self.at;
        let members = self.separated('}', &[','], |this| {
            let name = this.json_string()?;
            this.punctuation(':', "`:`")?;
            Ok((name, this.json_value()?))
        })?;
        Ok(self.expr_from(start, Node::Object(members)))
    }

    fn json_value(&mut self) -> Result<Expr<'a>> {
        if !self.rest().starts_with('"') {
            return self.expr();
        }
        let string = self.json_string()?;
        Ok(self.expr_from(string.at, Node::Literal(string)))
    }

    fn json_string(&mut self) -> Result<Literal<'a>> {
        let len = literal::json_string_len(self.rest()).filter(|_| self.rest().starts_with('"'));
        let text = &self.rest()[..len.ok_or_else(|| self.expected("a string between two `\"`"))?];
        let string = Literal { kind: LiteralKind::JsonString, text, at: self.at };
        self.at += text.len();
        string.string().map(|_| string)
    }

    fn quoted(&mut self, start: usize, kind: LiteralKind) -> Result<Expr<'a>> {
        self.at += literal::quoted_len(self.rest())
            .ok_or_else(|| self.expected("this string to end in a `'`"))?;
        Ok(self.literal(start, kind))
    }

    /// An identifier, which may be qualified (`Sales.Pattern`), a keyword (`$it`) or an annotation.
    fn name(&mut self, what: &'static str) -> Result<Identifier<'a>> {
        let rest = self.rest();
        let body = rest.strip_prefix(['$', '@']).unwrap_or(rest);
        if !body.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return Err(self.expected(what));
        }
        let qualifier = rest.starts_with('@');
        let after = body.trim_start_matches(|c: char| {
            c.is_alphanumeric() || is_xid_continue(c) || c == '.' || (qualifier && c == '#')
        });
        let name = Identifier { text: &rest[..rest.len() - after.len()], at: self.at };
        self.at += name.text.len();
        Ok(name)
    }

    fn separated<T>(
        &mut self,
        close: char,
        separators: &[char],
        item: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.enclosed(close, |this| {
            let mut items = Vec::new();
            let mut more = !this.rest().starts_with(close);
            while more {
                items.push(item(this)?);
                this.skip_space();
                more = separators.iter().any(|&separator| this.eat(separator));
                this.skip_space();
            }
            Ok(items)
        })
    }

    /// Parses from the bracket under the cursor to `close`.
    fn enclosed<T>(
        &mut self,
        close: char,
        inner: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.nested(|this| {
            this.at += 1;
            this.skip_space();
            let value = inner(this)?;
            this.skip_space();
            if this.eat(close) {
                Ok(value)
            } else {
                Err(this.expected("an operator between spaces, or a closing bracket"))
            }
        })
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(FilterFault::TooDeep { levels: MAX_DEPTH }.at(self.at));
        }
        self.depth += 1;
        let value = inner(self);
        self.depth -= 1;
        value
    }

    fn punctuation(&mut self, mark: char, what: &'static str) -> Result<()> {
        self.skip_space();
        if !self.eat(mark) {
            return Err(self.expected(what));
        }
        self.skip_space();
        Ok(())
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = self.rest().starts_with(mark);
        self.at += usize::from(found);
        found
    }

    fn skip_space(&mut self) {
        self.at = self.text.len() - self.rest().trim_start_matches(SPACE).len();
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn literal(&self, at: usize, kind: LiteralKind) -> Expr<'a> {
        self.expr_from(at, Node::Literal(Literal { kind, text: &self.text[at..self.at], at }))
    }

    fn expr_from(&self, start: usize, node: Node<'a>) -> Expr<'a> {
        Expr { span: start..self.at, node }
    }

    fn expected(&self, what: &'static str) -> Error {
        FilterFault::Expected(what).at(self.at)
    }
}

/// What follows the keyword `word` and its spaces, if `text` starts with it.
fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(word.len())?;
    let ends = || rest.starts_with(SPACE) || rest.starts_with(['(', '[']);
    (head.eq_ignore_ascii_case(word) && ends()).then(|| rest.trim_start_matches(SPACE))
}
