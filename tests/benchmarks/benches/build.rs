//! What the derive adds to `cargo check`, beside what serde's two derives add, and a cold build.

mod cold_build;
mod command;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const PLAIN: &str = "";
const SERDE: &str = "#[derive(serde::Serialize, serde::Deserialize)]";
const ENTITY: &str = "#[derive(encoded_id::Entity)] #[entity(pk = \"id\", name = \"NAME\")]";
const FIELDS: &str = "pub id: i32, pub name: String, pub note: Option<String>, pub units: u32, \
    pub price: f64, pub open: bool, pub tags: Vec<String>, pub owner: i64, pub code: String, \
    pub rank: Option<i16>";

const LOCK: &str = "encoded-id.lock";
const ROUNDS: usize = 7;

fn write(folder: &Path, attributes: &str, count: usize) {
    let item = format!("{attributes} pub struct NAME {{ {FIELDS} }}\n");
    let items = (0..count).map(|index| item.replace("NAME", &format!("Row{index}")));
    fs::write(folder.join("src/lib.rs"), items.collect::<String>()).unwrap();
    let _ = fs::remove_file(folder.join(LOCK));
}

/// The lock for `count` entities.
fn lock(encoded_id: &Path, folder: &Path, count: usize) -> String {
    write(folder, ENTITY, count);
    let mut command = Command::new(encoded_id);
    command.arg("lock").env("CARGO_TARGET_DIR", "target").current_dir(folder);
    assert!(command.output().unwrap().status.success());
    fs::read_to_string(folder.join(LOCK)).unwrap()
}

/// The seconds that `cargo check` takes on `count` structs.
fn check(folder: &Path, (attributes, count, lock): (&str, usize, Option<&String>)) -> f64 {
    write(folder, attributes, count);
    lock.inspect(|lock| fs::write(folder.join(LOCK), lock).unwrap());

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["check", "--quiet", "--target-dir=target"]).env("CARGO_INCREMENTAL", "0");
    let start = Instant::now();
    assert!(cargo.current_dir(folder).status().unwrap().success());
    start.elapsed().as_secs_f64()
}

fn main() {
    cold_build::compare();

    let encoded_id = command::build();
    let folder = &Path::new(env!("CARGO_TARGET_TMPDIR")).join("build-cost");
    fs::create_dir_all(folder.join("src")).unwrap();
    for features in ["[]", r#"["patch", "odata"]"#] {
        let manifest = format!(
            "[workspace]\n[package]\nname = \"rows\"\nedition = \"2024\"\n[dependencies]\n\
             encoded-id = {{ path = {:?}, features = {features} }}\n\
             serde = {{ version = \"1\", features = [\"derive\"] }}\n",
            concat!(env!("CARGO_MANIFEST_DIR"), "/../../encoded-id"),
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();

        // The cases take turns, and the best of each counts, which leaves out building dependencies.
        let [few, many] = [200, 2000].map(|count| lock(&encoded_id, folder, count));
        let cases = [
            (PLAIN, 200, None),
            (SERDE, 200, None),
            (ENTITY, 200, None),
            (ENTITY, 200, Some(&few)),
            (PLAIN, 2000, None),
            (ENTITY, 2000, None),
            (ENTITY, 2000, Some(&many)),
        ];
        let mut best = cases.map(|_| f64::INFINITY);
        for _ in 0..ROUNDS {
            for (case, best) in cases.into_iter().zip(&mut best) {
                *best = best.min(check(folder, case));
            }
        }
        let [serde, entity, locked] = [1, 2, 3].map(|case| best[case] - best[0]);
        let [many, many_locked] = [5, 6].map(|case| best[case] - best[4]);
        println!("\nextra features: {features}");
        println!("  Serialize and Deserialize on 200 add {serde:.2} s");
        println!("  Entity on 200 adds {entity:.2} s, {:.2}x that", entity / serde);
        println!("  Entity on 2,000 adds {many:.2} s, {:.1}x what 200 do", many / entity);
        println!(
            "  Under a lock, 200 add {locked:.2} s, {:.2}x as much as without",
            locked / entity
        );
        println!(
            "  Under a lock, 2,000 add {many_locked:.2} s, {:.1}x what 200 do",
            many_locked / locked
        );
    }
}
