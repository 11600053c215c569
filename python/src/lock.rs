//! A lock's entities, for `_catalog.py`.

use encoded_id::catalog::Catalog;
use pyo3::exceptions::{PyKeyError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::entity::Entity;

#[pyclass(frozen, module = "encoded_id._native")]
pub struct Lock {
    catalog: Catalog,
    /// All that is pickled. It holds no secret.
    #[pyo3(get)]
    contents: Py<PyBytes>,
}

#[pymethods]
impl Lock {
    #[new]
    fn new(contents: Bound<'_, PyBytes>) -> PyResult<Self> {
        let catalog = Catalog::read(contents.as_bytes())
            .map_err(|error| PyValueError::new_err(error.to_string()))?;
        Ok(Self { catalog, contents: contents.unbind() })
    }

    fn names(&self) -> Vec<&'static str> {
        self.catalog.iter().map(|entry| entry.name()).collect()
    }

    fn entity(&self, py: Python<'_>, name: &str) -> PyResult<Entity> {
        let entry =
            self.catalog.get(name).map_err(|error| PyKeyError::new_err(error.to_string()))?;
        Ok(Entity { entry, lock: self.contents.clone_ref(py) })
    }
}
