//! Arrays through the catalog's batches.

use std::str::FromStr;

use arrow_array::builder::{
    FixedSizeBinaryBuilder, Int16Builder, Int32Builder, Int64Builder, StringBuilder, UInt32Builder,
    UInt64Builder,
};
use arrow_array::{Array, ArrayRef};
use arrow_schema::Field;
use encoded_id::catalog::{Entry, Key};
use encoded_id_core::key::PartType;

use crate::column::{self, ResultBuilder};
use crate::error::PythonError;
use crate::value::PythonValue;

/// Few enough values to stay in the processor's cache.
const BATCH: usize = 960;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnError {
    Raise,
    Null,
}

impl OnError {
    /// Converts one value. A null stays null, and a bad key or id becomes null if the caller chose so.
    pub fn convert<'py, T>(
        self,
        value: &PythonValue<'py>,
        convert: impl FnOnce(&PythonValue<'py>) -> Result<T, PythonError>,
    ) -> Result<Option<T>, PythonError> {
        if value.is_null() {
            return Ok(None);
        }
        convert(value).map(Some).or_else(|error| self.forgive(error).map(|()| None))
    }

    fn forgive(self, error: PythonError) -> Result<(), PythonError> {
        match error {
            PythonError::Value(_) if self == Self::Null => Ok(()),
            error => Err(error),
        }
    }
}

impl FromStr for OnError {
    type Err = PythonError;

    fn from_str(text: &str) -> Result<Self, PythonError> {
        match text {
            "raise" => Ok(Self::Raise),
            "null" => Ok(Self::Null),
            _ => Err(PythonError::value(r#"`errors` is "raise" or "null""#)),
        }
    }
}

type Chunks = Result<(Vec<ArrayRef>, Field), PythonError>;

pub fn encode(entry: Entry, chunks: &[ArrayRef], errors: OnError) -> Chunks {
    convert_in_batches(chunks, errors, StringBuilder::new(), |batch, output| {
        let (mut keys, mut unread) = (Vec::with_capacity(BATCH), Vec::new());
        let is_suited = column::keys(entry, batch, |key| {
            // An empty text has no id, so it holds the place of a key that could not be read.
            keys.push(key.unwrap_or_else(|error| {
                unread.push((keys.len(), error));
                Key::Text(String::new())
            }));
        });
        if !is_suited {
            return Err(match batch.data_type() {
                found if found.is_floating() => PythonError::float_keys(entry, found),
                found => PythonError::not_keys(entry, found),
            });
        }
        let mut unread = unread.into_iter().peekable();
        for (index, id) in entry.encode_all(&keys).iter().enumerate() {
            match id {
                Ok(id) => output.next().append_value(id),
                Err(error) => output.refuse(
                    unread
                        .next_if(|(at, _)| *at == index)
                        .map_or_else(|| error.clone().into(), |(_, error)| error),
                )?,
            }
        }
        Ok(())
    })
}

pub fn decode(entry: Entry, chunks: &[ArrayRef], errors: OnError, ty: PartType) -> Chunks {
    fn into(
        entry: Entry,
        chunks: &[ArrayRef],
        errors: OnError,
        builder: impl ResultBuilder,
    ) -> Chunks {
        convert_in_batches(chunks, errors, builder, |batch, output| {
            let unsuited = || PythonError::not_ids(batch.data_type());
            entry.decode_all(&column::texts(batch).ok_or_else(unsuited)?).iter().try_for_each(
                |key| match key {
                    Ok(key) => output.next().push(key),
                    Err(error) => output.refuse(error.clone().into()),
                },
            )
        })
    }
    match ty {
        PartType::I16 => into(entry, chunks, errors, Int16Builder::new()),
        PartType::I32 => into(entry, chunks, errors, Int32Builder::new()),
        PartType::I64 => into(entry, chunks, errors, Int64Builder::new()),
        PartType::U32 => into(entry, chunks, errors, UInt32Builder::new()),
        PartType::U64 => into(entry, chunks, errors, UInt64Builder::new()),
        PartType::Uuid => {
            let (chunks, field) = into(entry, chunks, errors, FixedSizeBinaryBuilder::new(16))?;
            let extension =
                [("ARROW:extension:name".to_owned(), column::UUID_EXTENSION.to_owned())];
            Ok((chunks, field.with_metadata(std::collections::HashMap::from(extension))))
        }
        PartType::String | PartType::ObjectId => into(entry, chunks, errors, StringBuilder::new()),
    }
}

/// The results of one batch, with a null wherever the batch has one.
struct Output<'a, B> {
    builder: &'a mut B,
    batch: &'a dyn Array,
    has_nulls: bool,
    /// The batch's position in the whole input.
    start: usize,
    done: usize,
    errors: OnError,
}

impl<B: ResultBuilder> Output<'_, B> {
    /// The builder, at the place of the next value that is not null.
    #[inline]
    fn next(&mut self) -> &mut B {
        self.skip_nulls();
        self.done += 1;
        self.builder
    }

    #[inline]
    fn skip_nulls(&mut self) {
        while self.has_nulls && self.done < self.batch.len() && self.batch.is_null(self.done) {
            self.builder.push_null();
            self.done += 1;
        }
    }

    fn refuse(&mut self, error: PythonError) -> Result<(), PythonError> {
        self.next().push_null();
        self.errors.forgive(error).map_err(|error| error.at(self.start + self.done - 1))
    }
}

/// `convert` gives a result for each value of a batch that is not null.
fn convert_in_batches<B: ResultBuilder>(
    chunks: &[ArrayRef],
    errors: OnError,
    mut builder: B,
    convert: impl Fn(&dyn Array, &mut Output<'_, B>) -> Result<(), PythonError>,
) -> Chunks {
    let (mut results, mut start) = (Vec::new(), 0);
    for chunk in chunks {
        let chunk = column::unnest(chunk)?;
        for offset in (0..chunk.len()).step_by(BATCH) {
            if builder.is_full() {
                results.push(builder.finish());
            }
            let batch = chunk.slice(offset, BATCH.min(chunk.len() - offset));
            let mut output = Output {
                builder: &mut builder,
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
    let last = builder.finish();
    let field = Field::new("", last.data_type().clone(), true);
    results.push(last);
    Ok((results, field))
}
