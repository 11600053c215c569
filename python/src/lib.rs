//! The catalog, for Python.

mod array;
mod column;
mod container;
mod entity;
mod error;
mod lock;
mod value;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{entity::Entity, lock::Lock};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
