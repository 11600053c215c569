//! The catalog, for Python.

mod array;
mod column;
mod container;
mod entity;
mod error;
mod value;

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use encoded_id::catalog;
use pyo3::exceptions::{PyKeyError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyIterator, PyList, PyType};

use crate::entity::Entity;

/// Past the longest lock, so that the catalog refuses a longer file.
const READ_LIMIT: u64 = (16 << 20) + 1;

/// The entities of a lock, by name.
#[pyclass(frozen, mapping, module = "encoded_id")]
struct Catalog {
    catalog: catalog::Catalog,
    /// All that is pickled. It holds no secret.
    lock: Vec<u8>,
}

#[pymethods]
impl Catalog {
    #[new]
    fn new(lock: &[u8]) -> PyResult<Self> {
        let catalog = catalog::Catalog::read(lock)
            .map_err(|error| PyValueError::new_err(error.to_string()))?;
        Ok(Self { catalog, lock: lock.into() })
    }

    fn __getitem__(this: &Bound<'_, Self>, name: &str) -> PyResult<Entity> {
        let entry =
            this.get().catalog.get(name).map_err(|error| PyKeyError::new_err(error.to_string()))?;
        Ok(Entity { entry, catalog: this.clone().into_any().unbind() })
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyList::new(py, self.catalog.iter().map(|entry| entry.name()).collect::<Vec<_>>())?
            .try_iter()
    }

    fn __len__(&self) -> usize {
        self.catalog.iter().count()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Bound<'py, PyBytes>,)) {
        (py.get_type::<Self>(), (PyBytes::new(py, &self.lock),))
    }
}

/// Reads an `encoded-id.lock`.
#[pyfunction]
fn load(path: PathBuf) -> PyResult<Catalog> {
    let mut lock = Vec::new();
    File::open(&path).and_then(|file| file.take(READ_LIMIT).read_to_end(&mut lock)).map_err(
        |error| std::io::Error::new(error.kind(), format!("{}: {error}", path.display())),
    )?;
    Catalog::new(&lock)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Catalog, Entity, load};
}
