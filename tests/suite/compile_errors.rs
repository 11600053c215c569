#[test]
fn in_our_own_words() {
    trybuild::TestCases::new().compile_fail("ui/*/*.rs");
}

#[test]
#[ignore = "quotes rustc, so it holds only for the workspace's rust-version"]
fn in_rustcs_frame() {
    trybuild::TestCases::new().compile_fail("ui-rustc/*/*.rs");
}
