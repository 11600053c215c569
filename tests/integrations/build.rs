use std::path::Path;
use std::{env, fs};

fn main() {
    // `sqlx::query!` asks a database about its query while compiling.
    println!("cargo::rustc-env=DATABASE_URL=sqlite::memory:");

    println!("cargo::rustc-check-cfg=cfg(refused)");

    // A guide's Rust blocks are parts of one program, so they cannot be doctests.
    for name in ["existing_service", "new_service", "patches"] {
        let page = format!("../../docs/{name}.md");
        let guide = fs::read_to_string(&page).unwrap().replace('\r', "");
        let blocks = guide.split("```rust\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        let program = Path::new(&env::var_os("OUT_DIR").unwrap()).join(format!("{name}.rs"));
        fs::write(program, blocks.collect::<String>()).unwrap();
        println!("cargo::rerun-if-changed={page}");
    }
}
