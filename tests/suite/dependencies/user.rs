//! A user's crate, outside the workspace and its lock.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use encoded_id_tests::checkout;

/// What cargo printed to standard output. It must pass.
#[track_caller]
pub fn cargo(folder: &Path, args: &str) -> String {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(args.split_whitespace()).current_dir(folder);
    cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("users/target"));
    let output = cargo.output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success(), "cargo {args}, in {}:\n{out}{errors}", folder.display());
    out
}

/// The line of a manifest that depends on encoded-id with these features alone.
pub fn encoded_id(features: &[&str]) -> String {
    let path = checkout().join("encoded-id");
    format!(
        "encoded-id = {{ path = {path:?}, default-features = false, features = {features:?} }}\n"
    )
}

pub struct User(PathBuf);

impl User {
    /// `manifest` follows the line `[dependencies]`.
    pub fn new(name: &str, manifest: &str, source: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("users").join(name);
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(folder.join("src")).unwrap();
        let head = "[workspace]\n[profile.dev]\ndebug = false\n[package]\nedition = \"2024\"";
        let manifest = format!("{head}\nname = \"{name}\"\n[dependencies]\n{manifest}");
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::write(folder.join("src/lib.rs"), source).unwrap();
        Self(folder)
    }

    #[track_caller]
    pub fn cargo(&self, args: &str) -> String {
        cargo(&self.0, args)
    }

    /// The names of the packages in the crate's `Cargo.lock`.
    #[track_caller]
    pub fn locked(&self) -> BTreeSet<String> {
        self.cargo("generate-lockfile");
        let lock: toml::Table =
            fs::read_to_string(self.0.join("Cargo.lock")).unwrap().parse().unwrap();
        let packages = lock["package"].as_array().unwrap();
        packages.iter().map(|package| package["name"].as_str().unwrap().into()).collect()
    }
}
