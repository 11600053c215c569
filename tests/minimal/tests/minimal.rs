#[test]
fn ids_need_no_feature() {
    assert_eq!(encoded_id_tests_minimal::canonical("42").unwrap(), "h1am9g");
}

// Before `#[test]`, which would not see the `ignore` otherwise.
#[rustversion::attr(not(stable(1.95)), ignore = "quotes Rust 1.95, which made the snapshots")]
#[test]
fn a_feature_that_is_off_is_named() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
