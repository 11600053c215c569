//! Which row `table` takes for the header. In each file, `/` is a line end and `@` is a key.

use super::pipe;
use super::rows::{INTEGERS, STRINGS, assert_converts, file};

#[test]
fn a_title_is_no_header_and_neither_is_a_row_that_has_a_columns_name() {
    for text in [
        "Report/name,id/a,@/",
        "Report, June/name,id,qty/a,@,7/",
        "Year,2024,/name,id,qty/a,@,7/",
        "From,May/To,June//name,id/a,@/",
        "id/name,id/a,@/",
        "Report, June/name,id/a,@/",
        "Year,2024//name,id/a,@/",
        "Report/name,id/",
    ] {
        assert_converts(INTEGERS, "", text);
        assert_converts(STRINGS, "", text);
    }
    // An integer key shows that its row is data.
    for text in ["id,kind/@,id/", "From,May/To,June/id,name/@,a/"] {
        assert_converts(INTEGERS, "", text);
    }
}

#[test]
fn a_header_in_doubt_is_an_error_that_names_the_rows() {
    for (text, cause) in [
        ("post_id,kind/@,comment/@,id/", "row 1, which has no column \"id\", or row 3"),
        ("post_id,kind/@,id/@,comment/", "or row 2"),
        ("post_id,kind,n/@,a,/@,id,b/", "or row 3"),
        ("Sorted by,id/name,id/a,@/", "row 1 or row 2"),
        ("Sorted by,id/id,name,qty/@,a,7/", "row 1 or row 2"),
        ("Sorted by,id,,//name,qty,id,x/a,7,@,b/", "row 1 or row 3"),
        ("Sorted by,id/name;id/a;@/", "row 1 or row 2"),
        ("ann,@/name,id/zoe,@/", "row 2"),
        ("@,ann/id,name/", "row 2"),
        ("@,ann,/@,bob,/id,name,deleted_at/", "row 3"),
    ] {
        for [flag, key, _] in [INTEGERS, STRINGS] {
            let (status, output, errors) =
                pipe(&format!("table {flag}"), file(text, key).as_bytes());
            assert_eq!((status, &*output), (1, ""), "{text}");
            let is_named = errors.contains(cause) && errors.contains("--header-row");
            assert!(is_named && !errors.contains(key), "{text}: {errors}");
        }
    }
}

#[test]
fn header_row_settles_it() {
    assert_converts(INTEGERS, " --header-row 1", "id,kind/@,id/");
    for entity in [INTEGERS, STRINGS] {
        assert_converts(entity, " --header-row 2", "Sorted by,id/id,name/@,a/");
        assert_converts(entity, " --header-row 2", "sep=;/Page;1/name;id/a;@/");
        assert_converts(entity, " --header-row 151", &format!("{}id,n/@,a/", "note/".repeat(150)));
    }
    for (row, cause) in
        [(1, "the columns are \"key\", \"n\""), (2, "no header"), (3, "row 3 is empty")]
    {
        let flags = format!("table --encode id=Scheme --header-row {row}");
        let (status, output, errors) = pipe(&flags, b"key,n\n76543,1\n");
        assert!(status == 1 && output.is_empty() && errors.contains(cause), "{errors}");
    }
}

#[test]
fn keys_that_sort_put_above_the_header_are_no_title() {
    for text in ["@/@/id/", "@,ann/@,bob/id,name,mail/@,cy,c/", "@,ann,/id,name,x/@,cy,/"] {
        let (status, output, errors) =
            pipe("table --encode id=Scheme", file(text, "42").as_bytes());
        assert!(
            status == 1 && output.is_empty() && errors.contains("row 1 looks like data"),
            "{text}"
        );
    }
}

#[test]
fn a_missing_column_is_named_with_no_key_in_the_message() {
    let [flag, key, _] = STRINGS;
    for (text, cause) in
        [(",user_id,mail/0,@,a/", "there is \"user_id\""), ("@,a/", "check its name")]
    {
        let errors = pipe(&format!("table {flag}"), file(text, key).as_bytes()).2;
        assert!(errors.contains(cause) && !errors.contains(key), "{errors}");
    }
}
