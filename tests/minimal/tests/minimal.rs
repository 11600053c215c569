#[test]
fn ids_need_no_feature() {
    assert_eq!(encoded_id_tests_minimal::canonical("42").unwrap(), "h1am9g");
}

#[test]
#[ignore = "quotes rustc, so it holds only for the workspace's rust-version"]
fn a_feature_that_is_off_is_named() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
