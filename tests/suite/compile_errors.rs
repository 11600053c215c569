#[test]
fn in_our_own_words() {
    trybuild::TestCases::new().compile_fail("ui/*/*.rs");
}

#[test]
#[rustversion::attr(not(stable(1.95)), ignore = "quotes Rust 1.95, which made the snapshots")]
fn in_rustcs_words() {
    trybuild::TestCases::new().compile_fail("ui-rustc/*/*.rs");
}
