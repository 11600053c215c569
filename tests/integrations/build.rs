use std::path::Path;
use std::{env, fs};

const GUIDE: &str = "../../docs/guide.md";

fn main() {
    // `sqlx::query!` asks a database about its query while compiling.
    println!("cargo::rustc-env=DATABASE_URL=sqlite::memory:");

    println!("cargo::rustc-check-cfg=cfg(refused)");

    // The guide's Rust blocks are parts of one program, so they cannot be doctests.
    let guide = fs::read_to_string(GUIDE).unwrap().replace('\r', "");
    let blocks = guide.split("```rust\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let program = Path::new(&env::var_os("OUT_DIR").unwrap()).join("guide.rs");
    fs::write(program, blocks.collect::<String>()).unwrap();
    println!("cargo::rerun-if-changed={GUIDE}");
}
