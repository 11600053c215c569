//! One Python object, read as a key or as an id.

use encoded_id::catalog::{Entry, Key};
use encoded_id_core::key::{KeyKind, PartType};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyInt, PyList, PyString, PyTuple};
use uuid::Uuid;

use crate::error::PythonError;

pub struct PythonValue<'py> {
    /// As it was given, so that an error can name its type.
    object: Bound<'py, PyAny>,
    content: PythonContent,
}

enum PythonContent {
    Null,
    Integer(i128),
    Float,
    /// `None` for a `str` that is not Unicode, as it has a lone surrogate.
    Text(Option<String>),
    Uuid(Uuid),
    Bytes(Vec<u8>),
    ObjectId([u8; 12]),
    Other,
}

impl PythonContent {
    fn of(object: &Bound<'_, PyAny>) -> Self {
        if object.is_none() {
            Self::Null
        } else if let Ok(text) = object.cast::<PyString>() {
            Self::Text(text.to_str().ok().map(String::from))
        } else if object.is_instance_of::<PyInt>() && !object.is_instance_of::<PyBool>() {
            // An `int` that does not fit in 128 bits is out of range for every entity.
            Self::Integer(object.extract().unwrap_or(i128::MAX))
        } else if let Ok(float) = object.cast::<PyFloat>() {
            // pandas marks a missing value with NaN, even among strings.
            if float.value().is_nan() { Self::Null } else { Self::Float }
        } else if let Ok(bytes) = object.cast::<PyBytes>() {
            Self::Bytes(bytes.as_bytes().into())
        } else {
            object.extract().map_or(Self::Other, Self::Uuid)
        }
    }
}

impl<'py> PythonValue<'py> {
    pub fn new(object: Bound<'py, PyAny>) -> PyResult<Self> {
        static TO_BUILTIN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        static OBJECT_ID_BYTES: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let (py, mut content) = (object.py(), PythonContent::of(&object));
        if let PythonContent::Other = content {
            let to_builtin = TO_BUILTIN.import(py, "encoded_id._inputs", "to_builtin")?;
            content = PythonContent::of(&to_builtin.call1((&object,))?);
        }
        if let PythonContent::Other = content {
            let bytes = OBJECT_ID_BYTES.import(py, "encoded_id._inputs", "object_id_bytes")?;
            let bytes: Option<_> = bytes.call1((&object,))?.extract()?;
            content = bytes.map_or(content, PythonContent::ObjectId);
        }
        Ok(Self { object, content })
    }

    pub fn is_null(&self) -> bool {
        matches!(self.content, PythonContent::Null)
    }

    pub fn is_text(&self) -> bool {
        matches!(self.content, PythonContent::Text(_))
    }

    /// A key that is one value. Any kind of key may be given as its text.
    pub fn key(&self, entry: Entry) -> Result<Key, PythonError> {
        if self.is_text() {
            return entry.parse_key(self.text()?).map_err(PythonError::value);
        }
        self.part(entry.__parts().first()).unwrap_or_else(|| Err(self.not_a_key(entry)))
    }

    /// A key of several parts, from a tuple or a list.
    pub fn tuple(&self, entry: Entry) -> PyResult<Key> {
        let (name, parts) = (entry.name(), entry.__parts());
        if !self.object.is_instance_of::<PyTuple>() && !self.object.is_instance_of::<PyList>() {
            return Err(self.not_a_key(entry).into());
        }
        let len = self.object.len()?;
        if len != parts.types().len() {
            let cause =
                format!("the key is a tuple of {len}, but the keys of {name} are `{parts}`");
            return Err(PythonError::value(cause).into());
        }
        let read = parts.types().iter().enumerate().map(|(index, &ty)| {
            let part = Self::new(self.object.get_item(index)?)?;
            let found = || format!("one with {} as part {}", part.type_name(), index + 1);
            Ok(part.part(ty).unwrap_or_else(|| Err(PythonError::not_keys(entry, found())))?)
        });
        read.collect::<PyResult<_>>().map(Key::Tuple)
    }

    /// `None` if the value is of another type.
    fn part(&self, ty: PartType) -> Option<Result<Key, PythonError>> {
        let invalid = || PythonError::value(format!("a part is not a valid `{}`", ty.name()));
        Some(match (&self.content, ty.kind()) {
            (PythonContent::Integer(key), KeyKind::Integer) => Ok(Key::Integer(*key)),
            (PythonContent::Text(_), KeyKind::String) => {
                self.text().map(|key| Key::Text(key.into()))
            }
            (PythonContent::Text(_), KeyKind::Uuid | KeyKind::ObjectId) => {
                self.text().and_then(|key| Key::__from_text(key, ty).ok_or_else(invalid))
            }
            (PythonContent::Uuid(key), KeyKind::Uuid) => Ok(Key::Uuid(*key)),
            (PythonContent::Bytes(bytes), KeyKind::Uuid) => uuid_key(bytes),
            (PythonContent::ObjectId(key), KeyKind::ObjectId) => Ok(Key::ObjectId(*key)),
            (PythonContent::Bytes(bytes), KeyKind::ObjectId) => object_id_key(bytes),
            (_, KeyKind::Integer | KeyKind::String | KeyKind::Uuid | KeyKind::ObjectId) => {
                return None;
            }
        })
    }

    pub fn text(&self) -> Result<&str, PythonError> {
        match &self.content {
            PythonContent::Text(Some(text)) => Ok(text),
            PythonContent::Text(None) => Err(PythonError::value("the string is not valid Unicode")),
            _ => Err(PythonError::not_ids(self.type_name())),
        }
    }

    pub fn not_a_key(&self, entry: Entry) -> PythonError {
        match self.content {
            PythonContent::Float => PythonError::float_keys(entry, self.type_name()),
            _ => PythonError::not_keys(entry, self.type_name()),
        }
    }

    fn type_name(&self) -> String {
        let name = self.object.get_type().name().map_or("that".into(), |name| name.to_string());
        match self.content {
            PythonContent::Null if !self.object.is_none() => format!("a null {name}"),
            _ => name,
        }
    }
}

pub fn uuid_key(bytes: &[u8]) -> Result<Key, PythonError> {
    Uuid::from_slice(bytes).map(Key::Uuid).map_err(|_| PythonError::value("a UUID is 16 bytes"))
}

pub fn object_id_key(bytes: &[u8]) -> Result<Key, PythonError> {
    bytes.try_into().map(Key::ObjectId).map_err(|_| PythonError::value("an ObjectId is 12 bytes"))
}
