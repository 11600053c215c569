//! What the derive adds to `cargo check`, beside what serde's two derives add.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const PLAIN: &str = "";
const SERDE: &str = "#[derive(serde::Serialize, serde::Deserialize)]";
const ENTITY: &str = "#[derive(encoded_id::Entity)] #[entity(pk = \"id\", name = \"NAME\")]";
const FIELDS: &str = "pub id: i32, pub name: String, pub note: Option<String>, pub units: u32, pub price: f64, \
    pub open: bool, pub tags: Vec<String>, pub owner: i64, pub code: String, pub rank: Option<i16>";

/// The median seconds that `cargo check` takes on `count` structs, with its dependencies built.
fn check(folder: &Path, attributes: &str, count: usize) -> f64 {
    let item = |index| {
        format!("{attributes} pub struct NAME {{ {FIELDS} }}\n")
            .replace("NAME", &format!("Row{index}"))
    };
    let source: String = (0..count).map(item).collect();
    let mut times = [0.0; 5].map(|_| {
        fs::write(folder.join("src/lib.rs"), &source).unwrap();
        let start = Instant::now();
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args(["check", "--quiet", "--target-dir=target"])
            .env("CARGO_INCREMENTAL", "0")
            .current_dir(folder);
        assert!(cargo.status().unwrap().success());
        start.elapsed().as_secs_f64()
    });
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn main() {
    let folder = &Path::new(env!("CARGO_TARGET_TMPDIR")).join("build-cost");
    fs::create_dir_all(folder.join("src")).unwrap();
    for features in ["[]", r#"["patch", "odata"]"#] {
        let manifest = format!(
            "[workspace]\n[package]\nname = \"rows\"\nedition = \"2024\"\n[dependencies]\n\
             encoded-id = {{ path = {:?}, features = {features} }}\n\
             serde = {{ version = \"1\", features = [\"derive\"] }}\n",
            env!("CARGO_MANIFEST_DIR"),
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();

        let plain = check(folder, PLAIN, 200);
        let serde = check(folder, SERDE, 200) - plain;
        let entity = check(folder, ENTITY, 200) - plain;
        let many = check(folder, ENTITY, 2000) - check(folder, PLAIN, 2000);
        println!("\nextra features: {features}");
        println!("  Serialize and Deserialize on 200 add {serde:.2} s");
        println!("  Entity on 200 adds {entity:.2} s, {:.2}x that", entity / serde);
        println!("  Entity on 2,000 adds {many:.2} s, {:.1}x what 200 do", many / entity);
    }
}
