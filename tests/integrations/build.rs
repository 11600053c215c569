fn main() {
    // `sqlx::query!` asks a database about its query while compiling.
    println!("cargo::rustc-env=DATABASE_URL=sqlite::memory:");
    println!("cargo::rerun-if-changed=build.rs");
}
