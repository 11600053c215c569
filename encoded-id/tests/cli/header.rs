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
        "id,kind,n/@,id,1/@,id,2/",
        "Report/name,id/",
    ] {
        assert_converts(INTEGERS, "", text);
        assert_converts(STRINGS, "", text);
    }
    // An integer key shows that its row is data.
    for text in ["Report, June/name,id/a,@/", "id,kind/@,id/", "From,May/To,June/id,name/@,a/"] {
        assert_converts(INTEGERS, "", text);
    }
}

#[test]
fn a_header_in_doubt_is_an_error_that_names_the_rows() {
    for (text, cause) in [
        ("post_id,kind/@,comment/@,id/", "row 1 or row 3, but row 1 has no column \"id\""),
        ("post_id,kind/@,id/@,comment/", "row 1 or row 2"),
        ("post_id,kind,n/@,a,/@,id,b/", "row 1 or row 3"),
        ("Sorted by,id/name,id/a,@/", "row 1 or row 2"),
        ("Sorted by,id/id,name,qty/@,a,7/", "row 1 or row 2"),
        ("Sorted by,id,,//name,qty,id,x/a,7,@,b/", "row 1 or row 3"),
        ("Sorted by,id/name;id/a;@/", "row 1 or row 2"),
        ("ann,@/name,id/zoe,@/", "row 2"),
        ("@,ann/id,name/", "row 2"),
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
    for entity in [INTEGERS, STRINGS] {
        assert_converts(entity, " --header-row 2", "Sorted by,id/id,name/@,a/");
        assert_converts(entity, " --header-row 2", "sep=;/Page;1/name;id/a;@/");
        assert_converts(entity, " --header-row 1", "id,kind/@,id/");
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
