//! The clause as it is being written.

use std::string::String;
use std::vec::Vec;

use super::dialect::Dialect;
use super::term::Term;
use super::{Sql, SqlBuilder, SqlValue};
use crate::fields::FieldTable;
use crate::odata::error::{Error, FilterFault};

/// SQLite before 3.46 parses with a stack of 100. The rest is for the statement around the clause
/// and for the innermost comparison.
const SQLITE_STACK: usize = 78;

/// Whether the enclosing expression treats null as false, as `WHERE` does, or tells them apart, as
/// `NOT` does.
#[derive(Clone, Copy)]
pub(super) enum Nulls {
    AreFalse,
    Matter,
}

/// How tightly an expression binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Or,
    And,
    /// `=` and `IS`.
    Test,
    Atom,
}

pub(super) struct SqlWriter<'a> {
    pub(super) field_table: FieldTable,
    pub(super) dialect: Dialect,
    builder: &'a SqlBuilder,
    pub(super) sql: Sql,
    /// How many tokens are on the database parser's stack at this point of the clause.
    stack_used: usize,
}

impl<'a> SqlWriter<'a> {
    pub(super) fn new(field_table: FieldTable, builder: &'a SqlBuilder) -> Self {
        let sql = Sql { clause: String::new(), values: Vec::new() };
        Self { field_table, dialect: builder.dialect, builder, sql, stack_used: 0 }
    }

    pub(super) fn with_stack_use(
        &mut self,
        tokens: usize,
        write: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.stack_used += tokens;
        if self.dialect == Dialect::Sqlite && self.stack_used > SQLITE_STACK {
            return Err(FilterFault::TooDeepForDatabase.at(0));
        }
        write(self).inspect(|()| self.stack_used -= tokens)
    }

    pub(super) fn parenthesized(
        &mut self,
        is_needed: bool,
        write: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if !is_needed {
            return write(self);
        }
        self.push("(");
        self.with_stack_use(1, write).inspect(|()| self.push(")"))
    }

    /// Writes one of our own templates. Nothing from the filter is ever part of one.
    pub(super) fn template(
        &mut self,
        mut template: &'static str,
        terms: &[Term<'_>],
    ) -> Result<(), Error> {
        while let Some(at) = template.bytes().position(|byte| byte == b'{') {
            self.push(&template[..at]);
            self.term(&terms[usize::from(template.as_bytes()[at + 1] - b'0')])?;
            template = &template[at + "{0}".len()..];
        }
        self.push(template);
        Ok(())
    }

    fn term(&mut self, term: &Term<'_>) -> Result<(), Error> {
        match term {
            Term::Null => self.push("NULL"),
            Term::Column(name) => {
                self.push(&self.builder.qualifier);
                self.push(&self.dialect.identifier(name));
            }
            Term::Value(value) => {
                let number = self.bind(value)?;
                self.push(&self.dialect.placeholder(number, value));
            }
            Term::Untyped(value) => {
                let number = self.bind(value)?;
                self.push(&self.dialect.untyped_placeholder(number));
            }
            Term::Call(function, arguments) => self.with_stack_use(3, |this| {
                this.template(this.dialect.function(*function), arguments)
            })?,
            Term::Condition(expr) => self
                .with_stack_use(3, |this| this.condition(expr, Nulls::Matter, Precedence::Atom))?,
        }
        Ok(())
    }

    /// Gives the number of the value's placeholder.
    fn bind(&mut self, value: &SqlValue) -> Result<usize, Error> {
        let (first, most) = (self.builder.first_placeholder, self.dialect.max_values());
        if !(1..=most).contains(&first) {
            return Err(FilterFault::Placeholder.at(0));
        }
        let number = first + self.sql.values.len();
        self.sql.values.push(value.clone());
        if number > most { Err(FilterFault::TooManyValues { most }.at(0)) } else { Ok(number) }
    }

    pub(super) fn push(&mut self, text: &str) {
        self.sql.clause.push_str(text);
    }
}
