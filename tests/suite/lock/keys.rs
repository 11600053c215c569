//! Tuples and sealed strings in the lock.

use super::script::{history, refused};

fn line(key: &str) -> String {
    format!("Line: name = 'Line', format = 'sealed', prefix = 'l', key = '{key}'")
}

#[test]
fn only_widening_a_part_is_harmless() {
    let old = line("(i32, i16, String)");
    assert!(history(&[&old]).unwrap().to_string().starts_with("version 2\n"));
    for key in ["(i64, i16, String)", "(i64, i32, String)", "( i32,i16,String, )"] {
        assert_eq!(history(&[&old, &line(key)]).err(), None);
    }
    for key in [
        "(i16, i32, String)",
        "(u64, i16, String)",
        "(i32, String, i16)",
        "(i32, i16)",
        "(i32, i16, String, i32)",
        "(i32, i16, Uuid)",
        "i64",
    ] {
        refused(&[&old, &line(key)], "the type `(i32, i16, String)`");
    }
    refused(&[&line("i32"), &line("(i32, i32)")], "the type `i32`");
    refused(&[&line("ObjectId"), &line("String")], "the type `ObjectId`");
}

#[test]
fn a_template_of_colons_is_a_namespace() {
    let global = "Line: name = 'Line', key = '(i32, i32)', format = 'global'";
    assert_eq!(history(&[global, &format!("{global}, template = 'Line:{{}}:{{}}'")]).err(), None);
    refused(&[global, &format!("{global}, template = 'Line:{{}}/{{}}'")], "no `template`");
}

#[test]
fn sealing_string_keys_reserves_the_texts_of_sealed_ids() {
    for format in ["raw", "global"] {
        let old = format!("name = 'Line', format = '{format}'");
        let (old, new) = (format!("Line: {old}"), format!("{} | {old}", line("String")));
        refused(&[&old, &new], r#"look like a sealed id ("l_" and then"#);
        assert!(history(&[&old, &format!("reserve=Line => {new}"), &new]).is_ok());
    }
    let rails = "name = 'Line', format = 'raw', template = 'gid://{}'";
    assert!(
        history(&[&format!("Line: {rails}"), &format!("{} | {rails}", line("String"))]).is_ok()
    );
}
