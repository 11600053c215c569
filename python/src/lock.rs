//! A lock's entities, for `_catalog.py`.

use std::collections::HashMap;

use encoded_id::Keyring;
use encoded_id::catalog::{Catalog, Salts};
use pyo3::exceptions::{PyKeyError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::entity::{Entity, Pickled};

#[pyclass(frozen, module = "encoded_id._native")]
pub struct Lock {
    catalog: Catalog,
    keyring: Option<Keyring>,
    pickled: Pickled,
}

#[pymethods]
impl Lock {
    /// `salts` has each salt, and the value of each `salt_env`. `None` means the environment.
    #[new]
    fn new(
        contents: Bound<'_, PyBytes>,
        secrets: Option<&str>,
        salts: Option<(Vec<String>, HashMap<String, String>)>,
    ) -> PyResult<Self> {
        let keyring = secrets.map(str::parse::<Keyring>).transpose();
        let keyring = keyring.map_err(|error| PyValueError::new_err(error.to_string()))?;
        let is_from_environment = keyring.is_none() && salts.is_none();
        let catalog = match salts {
            None => Catalog::read(contents.as_bytes()),
            Some((salts, variables)) => {
                let given = salts.into_iter().fold(Salts::new(), Salts::salt);
                let given = variables
                    .into_iter()
                    .fold(given, |given, (name, value)| given.salt_env(name, value));
                Catalog::read_with(contents.as_bytes(), &given)
            }
        };
        let catalog = catalog.map_err(|error| PyValueError::new_err(error.to_string()))?;
        let pickled = Pickled(is_from_environment.then(|| contents.unbind()));
        Ok(Self { catalog, keyring, pickled })
    }

    fn pickled(&self) -> PyResult<&Py<PyBytes>> {
        self.pickled.lock()
    }

    fn names(&self) -> Vec<&'static str> {
        self.catalog.iter().map(|entry| entry.name()).collect()
    }

    fn entity(&self, py: Python<'_>, name: &str) -> PyResult<Entity> {
        let entry =
            self.catalog.get(name).map_err(|error| PyKeyError::new_err(error.to_string()))?;
        let pickled = Pickled(self.pickled.0.as_ref().map(|lock| lock.clone_ref(py)));
        Ok(Entity { entry, keyring: self.keyring.clone(), pickled })
    }
}
