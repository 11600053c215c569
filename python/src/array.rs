//! Arrays through the catalog's batches.

use std::str::FromStr;

use arrow_array::builder::{
    FixedSizeBinaryBuilder, Int16Builder, Int32Builder, Int64Builder, StringBuilder, UInt32Builder,
    UInt64Builder,
};
use arrow_array::{Array, ArrayRef};
use arrow_schema::Field;
use encoded_id::catalog::{Entry, Key, KeyType};

use crate::column::{self, Column};
use crate::fault::Fault;

/// Few enough for the cache.
const BATCH: usize = 960;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnError {
    Raise,
    Null,
}

impl FromStr for OnError {
    type Err = Fault;

    fn from_str(text: &str) -> Result<Self, Fault> {
        match text {
            "raise" => Ok(Self::Raise),
            "null" => Ok(Self::Null),
            _ => Err(Fault::value(r#"`errors` is "raise" or "null""#)),
        }
    }
}

type Chunks = Result<(Vec<ArrayRef>, Field), Fault>;

pub fn encode(entry: Entry, chunks: &[ArrayRef], errors: OnError) -> Chunks {
    walk(chunks, errors, StringBuilder::new(), |batch, output| {
        let (mut keys, mut unread) = (Vec::with_capacity(BATCH), Vec::new());
        let is_suited = column::keys(entry, batch, |key| {
            // What stands in for it has no id.
            keys.push(key.unwrap_or_else(|fault| {
                unread.push((keys.len(), fault));
                Key::Text(String::new())
            }));
        });
        if !is_suited {
            let (name, ty) = (entry.name(), entry.key_type().name());
            return Err(Fault::Type(format!(
                "the keys of {name} are `{ty}`, not {}",
                batch.data_type()
            )));
        }
        let mut unread = unread.into_iter().peekable();
        for (index, id) in entry.encode_all(&keys).iter().enumerate() {
            match id {
                Ok(id) => output.next().append_value(id),
                Err(error) => output.refuse(
                    unread
                        .next_if(|(at, _)| *at == index)
                        .map_or_else(|| error.clone().into(), |(_, fault)| fault),
                )?,
            }
        }
        Ok(())
    })
}

pub fn decode(entry: Entry, chunks: &[ArrayRef], errors: OnError, ty: KeyType) -> Chunks {
    fn into(entry: Entry, chunks: &[ArrayRef], errors: OnError, column: impl Column) -> Chunks {
        walk(chunks, errors, column, |batch, output| {
            let unsuited = || Fault::Type(format!("ids are strings, not {}", batch.data_type()));
            entry.decode_all(&column::texts(batch).ok_or_else(unsuited)?).iter().try_for_each(
                |key| match key {
                    Ok(key) => output.next().push(key),
                    Err(error) => output.refuse(error.clone().into()),
                },
            )
        })
    }
    match ty {
        KeyType::I16 => into(entry, chunks, errors, Int16Builder::new()),
        KeyType::I32 => into(entry, chunks, errors, Int32Builder::new()),
        KeyType::I64 => into(entry, chunks, errors, Int64Builder::new()),
        KeyType::U32 => into(entry, chunks, errors, UInt32Builder::new()),
        KeyType::U64 => into(entry, chunks, errors, UInt64Builder::new()),
        KeyType::Uuid => {
            let (chunks, field) = into(entry, chunks, errors, FixedSizeBinaryBuilder::new(16))?;
            let extension = [("ARROW:extension:name".to_owned(), "arrow.uuid".to_owned())];
            Ok((chunks, field.with_metadata(std::collections::HashMap::from(extension))))
        }
        _ => into(entry, chunks, errors, StringBuilder::new()),
    }
}

/// The results of one batch, with a null wherever that has one.
struct Output<'a, C> {
    column: &'a mut C,
    batch: &'a dyn Array,
    has_nulls: bool,
    /// The batch's position in the whole input.
    start: usize,
    done: usize,
    errors: OnError,
}

impl<C: Column> Output<'_, C> {
    /// The column, for one more value.
    #[inline]
    fn next(&mut self) -> &mut C {
        self.skip_nulls();
        self.done += 1;
        self.column
    }

    #[inline]
    fn skip_nulls(&mut self) {
        while self.has_nulls && self.done < self.batch.len() && self.batch.is_null(self.done) {
            self.column.push_null();
            self.done += 1;
        }
    }

    fn refuse(&mut self, fault: Fault) -> Result<(), Fault> {
        self.next().push_null();
        match fault {
            Fault::Value(_) if self.errors == OnError::Null => Ok(()),
            Fault::Value(cause) => {
                Err(Fault::Value(format!("position {}: {cause}", self.start + self.done - 1)))
            }
            fault => Err(fault),
        }
    }
}

/// `convert` gives a result for each value of a batch that is not null.
fn walk<C: Column>(
    chunks: &[ArrayRef],
    errors: OnError,
    mut column: C,
    convert: impl Fn(&dyn Array, &mut Output<'_, C>) -> Result<(), Fault>,
) -> Chunks {
    let (mut results, mut start) = (Vec::new(), 0);
    for chunk in chunks {
        let chunk = column::plain(chunk)?;
        for offset in (0..chunk.len()).step_by(BATCH) {
            if column.is_full() {
                results.push(column.finish());
            }
            let batch = chunk.slice(offset, BATCH.min(chunk.len() - offset));
            let mut output = Output {
                column: &mut column,
                batch: &batch,
                has_nulls: batch.null_count() > 0,
                start,
                done: 0,
                errors,
            };
            convert(&batch, &mut output)?;
            output.skip_nulls();
            start += batch.len();
        }
    }
    let last = column.finish();
    let field = Field::new("", last.data_type().clone(), true);
    results.push(last);
    Ok((results, field))
}
