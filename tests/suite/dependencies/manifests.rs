//! What the published crates ask for, as cargo reads it.

use std::collections::BTreeMap;

use encoded_id_tests::checkout;
use serde::Deserialize;

use super::user::cargo;

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    features: BTreeMap<String, Vec<String>>,
    dependencies: Vec<Dependency>,
}

#[derive(Deserialize)]
pub struct Dependency {
    pub name: String,
    rename: Option<String>,
    pub req: String,
    kind: Option<String>,
    path: Option<String>,
}

impl Dependency {
    /// Its name in our manifest, which for a partner is also its feature.
    pub fn key(&self) -> &str {
        self.rename.as_ref().unwrap_or(&self.name)
    }

    /// The least version that meets the requirement, with all three numbers.
    pub fn least(&self) -> String {
        let floor = self.req.split(',').next().unwrap().trim_start_matches(['^', '>', '=']);
        floor.split('.').chain(["0", "0"]).take(3).collect::<Vec<_>>().join(".")
    }
}

fn published() -> impl Iterator<Item = Package> {
    let metadata = cargo(checkout(), "metadata --no-deps --format-version 1");
    let Metadata { packages } = serde_json::from_str(&metadata).unwrap();
    let names = ["encoded-id", "encoded-id-core", "encoded-id-derive", "encoded-id-lock"];
    packages.into_iter().filter(move |package| names.contains(&&*package.name))
}

pub fn features() -> BTreeMap<String, Vec<String>> {
    published().find(|package| package.name == "encoded-id").unwrap().features
}

/// Those from the registry that a user may get, by key.
pub fn dependencies() -> BTreeMap<String, Dependency> {
    let mut found = BTreeMap::new();
    let all = published().flat_map(|package| package.dependencies);
    for dependency in all.filter(|one| one.kind.is_none() && one.path.is_none()) {
        let (key, requirement) = (dependency.key().to_owned(), dependency.req.clone());
        let earlier = found.insert(key.clone(), dependency);
        assert!(earlier.is_none_or(|earlier| earlier.req == requirement), "{key} is given twice");
    }
    found
}
