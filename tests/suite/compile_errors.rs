#[test]
fn in_our_own_words() {
    trybuild::TestCases::new().compile_fail("ui/*/*.rs");
}

// Before `#[test]`, which would not see the `ignore` otherwise.
#[rustversion::attr(not(stable(1.95)), ignore = "quotes Rust 1.95, which made the snapshots")]
#[test]
fn in_rustcs_words() {
    trybuild::TestCases::new().compile_fail("ui-rustc/*/*.rs");
}
