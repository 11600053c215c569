//! What cargo says about the crate being compiled.

use std::env;
use std::path::{self, PathBuf};

use encoded_id_lock::{is_third_party, portable};
use proc_macro2::Span;

use super::examples::is_example;

pub(crate) struct Build {
    /// The folder of the package's manifest.
    pub(crate) package: PathBuf,
    pub(crate) crate_name: String,
    pub(crate) is_binary: bool,
}

impl Build {
    /// `None` outside cargo.
    pub(crate) fn current() -> Option<Self> {
        let package = env::var_os("CARGO_MANIFEST_DIR")?.into();
        let is_binary = env::var_os("CARGO_BIN_NAME").is_some();
        Some(Self { package, is_binary, crate_name: env::var("CARGO_CRATE_NAME").ok()? })
    }

    /// Whether a struct at `span` is in a test, doctest, benchmark, example or build script. A unit
    /// test is left to `cfg(test)`.
    pub(crate) fn is_exempt(&self, span: Span) -> bool {
        let file = span.unwrap().local_file().unwrap_or_default();
        let is_doctest = env::var_os("UNSTABLE_RUSTDOC_TEST_PATH").is_some()
            || file
                .file_name()
                .is_some_and(|name| name.as_encoded_bytes().starts_with(b"doctest_bundle"));
        is_doctest
            || env::var_os("CARGO_TARGET_TMPDIR").is_some()
            || self.crate_name.starts_with("build_script_")
            || self.is_binary && self.file(span).is_some_and(|file| file.starts_with("examples/"))
            || is_example(&self.package, &self.crate_name)
    }

    /// Whether this is a registry, git or vendored dependency.
    pub(crate) fn is_dependency(&self) -> bool {
        self.package.ancestors().any(is_third_party)
    }

    /// The file that has `span`, relative to the package's folder. `None` if the file is generated,
    /// or is outside that folder.
    pub(crate) fn file(&self, span: Span) -> Option<String> {
        let file = path::absolute(span.unwrap().local_file()?).ok()?;
        if env::var_os("OUT_DIR").is_some_and(|generated| file.starts_with(generated)) {
            return None;
        }
        Some(portable(file.strip_prefix(&self.package).ok()?))
    }
}
