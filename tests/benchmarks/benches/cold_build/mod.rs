//! What each feature adds to a build from nothing.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const FEATURES: [&str; 6] = ["default", "sealed", "hashids", "sqids", "patch", "odata"];
const ROUNDS: usize = 5;

/// The seconds that `cargo build` takes for an empty crate that depends on this one.
fn build(folder: &Path, feature: &str) -> f64 {
    let manifest = format!(
        "[workspace]\n[package]\nname = \"empty\"\nedition = \"2024\"\n[dependencies]\n\
         encoded-id = {{ path = {:?}, features = [{feature:?}] }}\n",
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../encoded-id"),
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    let cargo = |arguments: &[&str]| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).arg("--quiet").env("CARGO_TARGET_DIR", "target").current_dir(folder);
        assert!(cargo.status().unwrap().success());
    };
    cargo(&["clean"]);
    cargo(&["fetch"]);

    // With one job, the time on the clock is the processor's time, whatever the number of cores.
    let start = Instant::now();
    cargo(&["build", "--offline", "--jobs=1"]);
    start.elapsed().as_secs_f64()
}

pub fn compare() {
    let folder = &Path::new(env!("CARGO_TARGET_TMPDIR")).join("cold-build");
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("src/lib.rs"), "").unwrap();

    let mut best = FEATURES.map(|_| f64::INFINITY);
    for _ in 0..ROUNDS {
        for (feature, best) in FEATURES.into_iter().zip(&mut best) {
            *best = best.min(build(folder, feature));
        }
    }
    println!("\ncold build");
    for (feature, seconds) in FEATURES.into_iter().zip(best) {
        println!("  {feature} takes {seconds:.1} s, {:.2}x the default", seconds / best[0]);
    }
}
