//! Random filters, each with what OData says it is for every row.

use std::cmp::Ordering;

use encoded_id::{Entity, Id, Ref};
use encoded_id_tests::id;
use fastrand::Rng;

#[derive(Entity)]
#[entity(pk = "id", name = "Row")]
pub struct Row {
    pub id: Id<Self>,
    pub name: Option<String>,
    #[entity(column = "order")]
    pub label: Option<String>,
    pub units: Option<i32>,
    pub price: Option<f64>,
    pub open: Option<bool>,
    pub parent: Option<Ref<Self>>,
}

const TEXTS: [&str; 12] = ["", "a", "A", "ab", "aB", "bab", "a%", "%", "_", "a'b", "\\", "日a"];

pub fn rows(rng: &mut Rng) -> Vec<Row> {
    let row = |key| Row {
        id: id(key),
        name: maybe(rng, |rng| rng.choice(TEXTS).unwrap().into()),
        label: maybe(rng, |rng| rng.choice(TEXTS).unwrap().into()),
        units: maybe(rng, |rng| rng.i32(-2..3)),
        price: maybe(rng, |rng| f64::from(rng.i32(-4..5)) / 2.0),
        open: maybe(rng, Rng::bool),
        parent: maybe(rng, |rng| id(rng.i32(0..4)).into()),
    };
    (0..40).map(row).collect()
}

fn maybe<T>(rng: &mut Rng, value: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    (rng.u8(..4) != 0).then(|| value(rng))
}

#[derive(Clone, PartialEq, PartialOrd)]
pub enum Value {
    Null,
    Boolean(bool),
    Number(f64),
    Text(String),
}

/// An expression, and its value for each row.
pub struct Expr {
    pub text: String,
    pub values: Vec<Value>,
}

impl Expr {
    fn combine(
        self,
        other: Self,
        text: impl Fn(&str, &str) -> String,
        value: impl Fn(&Value, &Value) -> Value,
    ) -> Self {
        let values = self.values.iter().zip(&other.values).map(|(a, b)| value(a, b)).collect();
        Self { text: text(&self.text, &other.text), values }
    }

    fn infix(self, operator: &str, other: Self, value: impl Fn(&Value, &Value) -> Value) -> Self {
        self.combine(other, |a, b| format!("{a} {operator} {b}"), value)
    }

    fn wrap(self, function: &str, value: impl Fn(Value) -> Value) -> Self {
        Self {
            text: format!("{function}({})", self.text),
            values: self.values.into_iter().map(value).collect(),
        }
    }
}

#[derive(Clone, Copy)]
enum Type {
    Text,
    Number,
    Boolean,
    Id,
}

pub struct Generator<'a> {
    pub rng: Rng,
    pub rows: &'a [Row],
}

impl Generator<'_> {
    /// An `or` of `and`s without parentheses, so that precedence is tested too.
    pub fn filter(&mut self, depth: u32) -> Expr {
        self.chain("or", true, |this| this.chain("and", false, |this| this.condition(depth)))
    }

    fn chain(
        &mut self,
        operator: &str,
        decisive: bool,
        operand: impl Fn(&mut Self) -> Expr,
    ) -> Expr {
        let mut chain = operand(self);
        while self.rng.u8(..3) == 0 {
            chain = chain.infix(operator, operand(self), |a, b| match [a, b] {
                sides if sides.contains(&&Value::Boolean(decisive)) => Value::Boolean(decisive),
                sides if sides.contains(&&Value::Null) => Value::Null,
                _ => Value::Boolean(!decisive),
            });
        }
        chain
    }

    fn condition(&mut self, depth: u32) -> Expr {
        let ty = self.rng.choice([Type::Text, Type::Number, Type::Boolean, Type::Id]).unwrap();
        match self.rng.u8(..if depth == 0 { 6 } else { 10 }) {
            0 => self.column(Type::Boolean),
            1 => self.search(),
            2 => self.membership(ty),
            3..6 => {
                let other = if !matches!(ty, Type::Id) && self.rng.bool() {
                    self.column(ty)
                } else {
                    self.literal(ty)
                };
                let column = self.column(ty);
                self.comparison(column, other, !matches!(ty, Type::Id))
            }
            6 => self.filter(depth - 1).wrap("", |value| value),
            7 => {
                let (left, right) =
                    (self.filter(depth - 1).wrap("", |value| value), self.literal(Type::Boolean));
                self.comparison(left, right, false)
            }
            _ => self.filter(depth - 1).wrap("not ", |value| match value {
                Value::Boolean(value) => Value::Boolean(!value),
                null => null,
            }),
        }
    }

    fn comparison(&mut self, a: Expr, b: Expr, ordered: bool) -> Expr {
        let (a, b) = if self.rng.bool() { (a, b) } else { (b, a) };
        let operator =
            ["eq", "ne", "gt", "ge", "lt", "le"][self.rng.usize(..if ordered { 6 } else { 2 })];
        a.infix(operator, b, |a, b| {
            let order = a.partial_cmp(b).filter(|_| (*a == Value::Null) == (*b == Value::Null));
            Value::Boolean(match operator {
                "eq" => a == b,
                "ne" => a != b,
                "gt" => order.is_some_and(Ordering::is_gt),
                "ge" => order.is_some_and(Ordering::is_ge),
                "lt" => order.is_some_and(Ordering::is_lt),
                _ => order.is_some_and(Ordering::is_le),
            })
        })
    }

    fn search(&mut self) -> Expr {
        let function = self.rng.choice(["contains", "startswith", "endswith"]).unwrap();
        let part = if self.rng.bool() { self.column(Type::Text) } else { self.literal(Type::Text) };
        self.column(Type::Text).combine(
            part,
            |a, b| format!("{function}({a},{b})"),
            |a, b| match (function, a, b) {
                ("contains", Value::Text(a), Value::Text(b)) => Value::Boolean(a.contains(b)),
                ("startswith", Value::Text(a), Value::Text(b)) => Value::Boolean(a.starts_with(b)),
                ("endswith", Value::Text(a), Value::Text(b)) => Value::Boolean(a.ends_with(b)),
                _ => Value::Null,
            },
        )
    }

    fn membership(&mut self, ty: Type) -> Expr {
        let items: Vec<_> = (0..self.rng.usize(..4)).map(|_| self.literal(ty)).collect();
        let texts: Vec<_> = items.iter().map(|item| item.text.as_str()).collect();
        let column = self.column(ty);
        let is_item =
            |value: &Value| Value::Boolean(items.iter().any(|item| item.values[0] == *value));
        Expr {
            text: format!("{} in ({})", column.text, texts.join(",")),
            values: column.values.iter().map(is_item).collect(),
        }
    }

    fn measure(&mut self) -> Expr {
        let count = |text: &str| text.chars().count() as f64;
        if self.rng.bool() {
            return self.column(Type::Text).wrap("length", |value| match value {
                Value::Text(text) => Value::Number(count(&text)),
                null => null,
            });
        }
        let (text, part) = (self.column(Type::Text), self.literal(Type::Text));
        text.combine(
            part,
            |a, b| format!("indexof({a},{b})"),
            |a, b| match (a, b) {
                (Value::Text(a), Value::Text(b)) => {
                    Value::Number(a.find(b).map_or(-1.0, |at| count(&a[..at])))
                }
                _ => Value::Null,
            },
        )
    }

    fn column(&mut self, ty: Type) -> Expr {
        if matches!(ty, Type::Number) && self.rng.u8(..3) == 0 {
            return self.measure();
        }
        let (text, value): (_, fn(&Row) -> Option<Value>) = match (ty, self.rng.bool()) {
            (Type::Text, true) => ("name", |row| row.name.clone().map(Value::Text)),
            (Type::Text, false) => ("$it/Label", |row| row.label.clone().map(Value::Text)),
            (Type::Number, true) => ("units", |row| row.units.map(f64::from).map(Value::Number)),
            (Type::Number, false) => ("price", |row| row.price.map(Value::Number)),
            (Type::Boolean, _) => ("open", |row| row.open.map(Value::Boolean)),
            (Type::Id, true) => ("id", |row| Some(Value::Number(row.db_id().into()))),
            (Type::Id, false) => {
                ("parent/id", |row| Some(Value::Number(row.parent.as_ref()?.id().db_id().into())))
            }
        };
        let column = Expr {
            text: text.into(),
            values: self.rows.iter().map(|row| value(row).unwrap_or(Value::Null)).collect(),
        };
        let (function, change): (_, fn(&str) -> String) = match (ty, self.rng.u8(..6)) {
            (Type::Text, 0) => ("tolower", str::to_lowercase),
            (Type::Text, 1) => ("toupper", str::to_uppercase),
            _ => return column,
        };
        column.wrap(function, |value| match value {
            Value::Text(text) => Value::Text(change(&text)),
            null => null,
        })
    }

    fn literal(&mut self, ty: Type) -> Expr {
        let (number, text) = (self.rng.i32(-4..5), self.rng.choice(TEXTS).unwrap());
        let (text, value) = match ty {
            _ if self.rng.u8(..6) == 0 => ("null".into(), Value::Null),
            Type::Text => (format!("'{}'", text.replace('\'', "''")), Value::Text(text.into())),
            Type::Number => {
                ((f64::from(number) / 2.0).to_string(), Value::Number(f64::from(number) / 2.0))
            }
            Type::Boolean => ((number > 0).to_string(), Value::Boolean(number > 0)),
            Type::Id => (format!("'{}'", id::<Row>(number)), Value::Number(number.into())),
        };
        Expr { text, values: vec![value; self.rows.len()] }
    }
}
