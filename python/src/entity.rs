//! One entity's methods.

use arrow_array::{ArrayReader, ArrayRef};
use arrow_schema::Field;
use encoded_id::Keyring;
use encoded_id::catalog::{Entry, Key};
use encoded_id::migration::FormatKind;
use encoded_id_core::key::PartType;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::array::{self, OnError};
use crate::container;
use crate::error::PythonError;
use crate::value::PythonValue;

/// Converts between one entity's keys and its public ids.
#[pyclass(frozen, module = "encoded_id")]
pub struct Entity {
    pub entry: Entry,
    /// The secrets that were passed to `load`, if any were.
    pub keyring: Option<Keyring>,
    pub pickled: Pickled,
}

/// The contents of the lock, which are all that a pickle holds. `None` if secrets or salts were
/// passed in, as the copy would use the environment's and so give other ids.
pub struct Pickled(pub Option<Py<PyBytes>>);

impl Pickled {
    pub fn lock(&self) -> PyResult<&Py<PyBytes>> {
        self.0.as_ref().ok_or_else(|| {
            PyTypeError::new_err(
                "a pickle holds no secret or salt, so it cannot hold a catalog that was given any; \
                 for Spark or another process, set them in the environment",
            )
        })
    }
}

#[pymethods]
impl Entity {
    #[getter]
    fn name(&self) -> &'static str {
        self.entry.name()
    }

    #[getter]
    fn key_type(&self) -> String {
        self.entry.__parts().to_string()
    }

    /// The public id of a key.
    fn encode(&self, key: Bound<'_, PyAny>) -> PyResult<String> {
        let key = PythonValue::new(key)?;
        if self.entry.__parts().is_tuple() {
            return Ok(self.id_of(&key.tuple(self.entry)?)?);
        }
        // An array may hold integer keys as strings, but one string is more likely an id.
        if key.is_text() && self.entry.__parts().is_integer() {
            return Err(key.not_a_key(self.entry).into());
        }
        Ok(self.id_of(&key.key(self.entry)?)?)
    }

    /// The key in a public id.
    fn decode<'py>(&self, id: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = id.py();
        key_to_python(py, self.key_of(&PythonValue::new(id)?)?)
    }

    /// What `encode_array` does with one value, for a Spark that has no Arrow UDFs.
    fn _encode_cell(&self, key: Bound<'_, PyAny>, errors: &str) -> PyResult<Option<String>> {
        let (entry, errors) = (self.column_entry()?, errors.parse::<OnError>()?);
        Ok(errors.convert(&PythonValue::new(key)?, |key| self.id_of(&key.key(entry)?))?)
    }

    /// What `decode_array` does with one value, likewise.
    fn _decode_cell<'py>(
        &self,
        id: Bound<'py, PyAny>,
        errors: &str,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let py = id.py();
        let key =
            errors.parse::<OnError>()?.convert(&PythonValue::new(id)?, |id| self.key_of(id))?;
        key.map(|key| key_to_python(py, key)).transpose()
    }

    /// The public id of each key in an array or a list. With `errors="null"`, a key that has none gives null.
    #[pyo3(signature = (keys, *, errors = "raise"))]
    fn encode_array<'py>(
        &self,
        keys: &Bound<'py, PyAny>,
        errors: &str,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (entry, errors) = (self.column_entry()?, errors.parse::<OnError>()?);
        let reader =
            container::read(keys, errors, |key| Ok(key.key(entry)?.with_text(str::to_owned)))?;
        self.convert(keys, reader, |chunks| array::encode(entry, chunks, errors))
    }

    /// The key in each id of an array or a list. With `errors="null"`, a bad id gives null.
    #[pyo3(signature = (ids, *, errors = "raise", as_text = false))]
    fn decode_array<'py>(
        &self,
        ids: &Bound<'py, PyAny>,
        errors: &str,
        as_text: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (entry, errors) = (self.column_entry()?, errors.parse::<OnError>()?);
        let ty = if as_text { PartType::String } else { entry.__parts().first() };
        let reader = container::read(ids, errors, |id| id.text().map(str::to_owned))?;
        self.convert(ids, reader, |chunks| array::decode(entry, chunks, errors, ty))
    }

    /// The public id of each key in a pandas Series, with its index and name.
    #[pyo3(signature = (keys, *, errors = "raise"))]
    fn encode_series<'py>(
        this: &Bound<'py, Self>,
        keys: &Bound<'py, PyAny>,
        errors: &str,
    ) -> PyResult<Bound<'py, PyAny>> {
        this.py().import("encoded_id._series")?.call_method1("encode", (this, keys, errors))
    }

    /// The key in each id of a pandas Series, with its index and name, in a dtype that holds it exactly.
    #[pyo3(signature = (ids, *, errors = "raise", as_text = false))]
    fn decode_series<'py>(
        this: &Bound<'py, Self>,
        ids: &Bound<'py, PyAny>,
        errors: &str,
        as_text: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        this.py().import("encoded_id._series")?.call_method1("decode", (this, ids, errors, as_text))
    }

    fn __repr__(&self) -> String {
        format!("Entity({:?})", self.name())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let catalog = py.import("encoded_id")?.call_method1("Catalog", (self.pickled.lock()?,))?;
        (py.import("operator")?.getattr("getitem")?, (catalog, self.name())).into_bound_py_any(py)
    }
}

impl Entity {
    /// The entry, if its keys fit one column.
    fn column_entry(&self) -> Result<Entry, PythonError> {
        let (name, parts) = (self.name(), self.entry.__parts());
        if parts.is_tuple() {
            return Err(PythonError::Type(format!(
                "the keys of {name} are `{parts}`, which is several columns; \
                 call `encode` with each row's parts, or `decode` with each id"
            )));
        }
        Ok(self.entry)
    }

    fn id_of(&self, key: &Key) -> Result<String, PythonError> {
        let _guard = self.keyring().as_ref().map(Keyring::enter);
        Ok(self.entry.encode(key)?.into())
    }

    fn key_of(&self, id: &PythonValue<'_>) -> Result<Key, PythonError> {
        let _guard = self.keyring().as_ref().map(Keyring::enter);
        Ok(self.entry.decode(id.text()?)?.0)
    }

    /// The variable is read for each call, as a notebook may set it late. Without a keyring, other
    /// forms still read.
    fn keyring(&self) -> Option<Keyring> {
        let is_sealed = self.entry.formats().any(|format| format == FormatKind::Sealed);
        is_sealed.then(|| self.keyring.clone().or_else(|| Keyring::from_env().ok()))?
    }

    fn convert<'py>(
        &self,
        input: &Bound<'py, PyAny>,
        reader: Box<dyn ArrayReader + Send>,
        convert: impl FnOnce(&[ArrayRef]) -> Result<(Vec<ArrayRef>, Field), PythonError> + Send,
    ) -> PyResult<Bound<'py, PyAny>> {
        let keyring = self.keyring();
        let (chunks, field) = input.py().detach(|| {
            let chunks: Vec<_> = reader.collect::<Result<_, _>>()?;
            let _guard = keyring.as_ref().map(Keyring::enter);
            convert(&chunks)
        })?;
        container::write(input, chunks, field)
    }
}

fn key_to_python(py: Python<'_>, key: Key) -> PyResult<Bound<'_, PyAny>> {
    match key {
        Key::Integer(key) => key.into_bound_py_any(py),
        Key::Uuid(key) => key.into_bound_py_any(py),
        Key::Tuple(parts) => {
            let parts = parts.into_iter().map(|part| key_to_python(py, part));
            PyTuple::new(py, parts.collect::<PyResult<Vec<_>>>()?)?.into_bound_py_any(py)
        }
        key => key.with_text(|text| text.into_bound_py_any(py)),
    }
}
