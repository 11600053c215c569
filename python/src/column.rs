//! Arrow's layouts, read as keys and texts and written from them.

use arrow_array::builder::{ArrayBuilder, FixedSizeBinaryBuilder, PrimitiveBuilder, StringBuilder};
use arrow_array::cast::AsArray;
use arrow_array::types::{Decimal32Type, Decimal64Type, Decimal128Type, Decimal256Type};
use arrow_array::{Array, ArrayRef, ArrowPrimitiveType, downcast_integer_array, new_null_array};
use arrow_schema::{DataType, Field};
use encoded_id::catalog::{Entry, Key};
use encoded_id_core::key::KeyKind;

use crate::error::PythonError;
use crate::value::{object_id_key, uuid_key};

pub const UUID_EXTENSION: &str = "arrow.uuid";

/// Refuses an extension type, whose storage is not its value: a pandas `Period` is stored as a count of days.
///
/// arrow-rs drops the extension of a dictionary's values, so `_inputs.py` looks for that one.
pub fn refuse_extension(field: &Field) -> Result<(), PythonError> {
    match (field.extension_type_name(), field.data_type()) {
        (Some(name), _) if name != UUID_EXTENSION => Err(PythonError::Type(format!(
            "the Arrow extension type {name} is not read as keys or ids; cast it first"
        ))),
        (_, DataType::Struct(fields)) => fields.iter().try_for_each(|f| refuse_extension(f)),
        _ => Ok(()),
    }
}

/// The one column of a table, and the values of a dictionary.
pub fn unnest(array: &ArrayRef) -> Result<ArrayRef, PythonError> {
    match array.data_type() {
        // Libraries guess a type for a column that has no values, such as floats in pandas.
        _ if array.logical_null_count() == array.len() => {
            Ok(new_null_array(&DataType::Utf8, array.len()))
        }
        DataType::Struct(fields) if fields.len() == 1 && array.null_count() == 0 => {
            unnest(array.as_struct().column(0))
        }
        DataType::Dictionary(_, values) => unnest(&arrow_cast::cast(array, values)?),
        _ => Ok(array.clone()),
    }
}

/// The strings that are not null, or `None` for an array of another type.
pub fn texts(array: &dyn Array) -> Option<Vec<&str>> {
    Some(match array.data_type() {
        DataType::Utf8 => array.as_string::<i32>().iter().flatten().collect(),
        DataType::LargeUtf8 => array.as_string::<i64>().iter().flatten().collect(),
        DataType::Utf8View => array.as_string_view().iter().flatten().collect(),
        _ => return None,
    })
}

/// Gives `put` each key that is not null. False if the array cannot hold keys of this entity.
pub fn keys(
    entry: Entry,
    array: &dyn Array,
    mut put: impl FnMut(Result<Key, PythonError>),
) -> bool {
    if let Some(texts) = texts(array) {
        let keys = texts.into_iter().map(|text| entry.parse_key(text).map_err(PythonError::value));
        keys.for_each(put);
        return true;
    }
    match (entry.__parts().first().kind(), array.data_type()) {
        (KeyKind::Uuid, _) => return binaries(array, 16, |bytes| put(uuid_key(bytes))),
        (KeyKind::ObjectId, _) => return binaries(array, 12, |bytes| put(object_id_key(bytes))),
        (KeyKind::String, _) => return false,
        (KeyKind::Integer, DataType::Decimal32(_, 0)) => {
            decimals::<Decimal32Type>(array, i128::from, put)
        }
        (KeyKind::Integer, DataType::Decimal64(_, 0)) => {
            decimals::<Decimal64Type>(array, i128::from, put)
        }
        (KeyKind::Integer, DataType::Decimal128(_, 0)) => {
            decimals::<Decimal128Type>(array, |key| key, put)
        }
        // One that does not fit in 128 bits is out of range for every entity.
        (KeyKind::Integer, DataType::Decimal256(_, 0)) => {
            decimals::<Decimal256Type>(array, |key| key.to_i128().unwrap_or(i128::MAX), put)
        }
        (KeyKind::Integer, _) => downcast_integer_array!(
            array => array.iter().flatten().for_each(|key| put(Ok(Key::Integer(key.into())))),
            _ => return false,
        ),
    }
    true
}

/// False if the array cannot hold values of `len` bytes.
fn binaries(array: &dyn Array, len: i32, put: impl FnMut(&[u8])) -> bool {
    match array.data_type() {
        DataType::FixedSizeBinary(found) if *found == len => {
            array.as_fixed_size_binary().iter().flatten().for_each(put)
        }
        DataType::Binary => array.as_binary::<i32>().iter().flatten().for_each(put),
        DataType::LargeBinary => array.as_binary::<i64>().iter().flatten().for_each(put),
        DataType::BinaryView => array.as_binary_view().iter().flatten().for_each(put),
        _ => return false,
    }
    true
}

fn decimals<T: ArrowPrimitiveType>(
    array: &dyn Array,
    to_integer: impl Fn(T::Native) -> i128,
    put: impl FnMut(Result<Key, PythonError>),
) {
    let keys = array.as_primitive::<T>().iter().flatten();
    keys.map(|key| Ok(Key::Integer(to_integer(key)))).for_each(put);
}

/// Builds the array that a conversion returns.
pub trait ResultBuilder: ArrayBuilder {
    fn push(&mut self, key: &Key) -> Result<(), PythonError>;

    fn push_null(&mut self);

    /// Whether one more batch might not fit.
    fn is_full(&self) -> bool {
        false
    }
}

impl<T: ArrowPrimitiveType<Native: TryFrom<i128>>> ResultBuilder for PrimitiveBuilder<T> {
    #[inline]
    fn push(&mut self, key: &Key) -> Result<(), PythonError> {
        let Key::Integer(key) = *key else { return Err(mismatch()) };
        self.append_value(key.try_into().map_err(|_| mismatch())?);
        Ok(())
    }

    fn push_null(&mut self) {
        self.append_null();
    }
}

impl ResultBuilder for FixedSizeBinaryBuilder {
    fn push(&mut self, key: &Key) -> Result<(), PythonError> {
        let Key::Uuid(key) = key else { return Err(mismatch()) };
        Ok(self.append_value(key)?)
    }

    fn push_null(&mut self) {
        self.append_null();
    }
}

impl ResultBuilder for StringBuilder {
    fn push(&mut self, key: &Key) -> Result<(), PythonError> {
        key.with_text(|text| self.append_value(text));
        Ok(())
    }

    fn push_null(&mut self) {
        self.append_null();
    }

    /// A `string` array holds at most 2 GiB.
    fn is_full(&self) -> bool {
        self.values_slice().len() > 1 << 30
    }
}

fn mismatch() -> PythonError {
    PythonError::Type("a key is not of its entity's type".into())
}
