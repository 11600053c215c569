//! Which rows `table` can match to the header. In each file, `/` is a line end and `@` is a key.

use super::pipe;

/// The flag for an entity with integer keys, a key, and its id.
pub const INTEGERS: [&str; 3] = ["--encode id=Scheme --no-lock", "42", "h1am9g"];
pub const STRINGS: [&str; 3] =
    ["--encode id=Foo --lock=../examples/rest/encoded-id.lock", "k42", "azQy"];

pub fn file(text: &str, cell: &str) -> String {
    text.replace('/', "\n").replace('@', cell)
}

#[track_caller]
pub fn assert_converts([flag, key, id]: [&str; 3], flags: &str, text: &str) {
    let result = pipe(&format!("table {flag}{flags}"), file(text, key).as_bytes());
    assert_eq!(result, (0, file(text, id), String::new()), "{text}");
}

#[test]
fn an_unambiguous_row_is_converted() {
    for text in [
        // A separator at the end of every row
        "name,id,/a,@,/b,@,/",
        "name,id,qty/a,@,5,/b,@,6,/",
        "name,id,qty/a,@,5,,/name,id,qty//b,@,6,,/",
        "name,id/a,@,",
        "id,name/@,a,/@,b/",
        // Blank rows
        "a,b,id//,,/,/ /\"\",\"\",\"\",,/x,y,@/\u{1a}",
        // Empty cells that are left out at the end
        "name,id,qty,note/a,@/b,@,5/c,@,5,/",
        "id,a,b/@,x/@,y/",
        "id,tags,note/@,a;b/",
        // Quotes that hide nothing
        "name,id/\"5\\\" disk\",@/\"C:\\\",@/",
        "id,address,n/@,\"Flat/12, High Street\",7/",
        "note\tid/\"a/b\"\t@/\"a\tb\"\t@/",
        // Joined files
        "name,id/a,@/name,id/b,@/\u{feff}\"Name\",\"ID\"/c,@/",
        "id/@/id/@/",
    ] {
        assert_converts(INTEGERS, "", text);
        assert_converts(STRINGS, "", text);
    }
    // With string keys, `d` may be a key that has moved.
    assert_converts(INTEGERS, "", "name,id,qty/a,@/d,/");
}

#[test]
fn a_row_that_does_not_match_is_named_and_left_out() {
    for (text, kept, rows, cause) in [
        ("name,qty,id,note/Smith, John,7,@,/", "name,qty,id,note/", &[2][..], "5 cells"),
        ("name,qty,id,note/Smith,John,7,@,/", "name,qty,id,note/", &[2], "5 cells"),
        ("n,qty,id,x/Smith, John,7,@,/Doe, Jane,8,@,/", "n,qty,id,x/", &[2, 3], "5 cells"),
        ("n,qty,id,x/a,b,7,@,/a,b,7,@,/c,7,@,/", "n,qty,id,x/c,7,@,/", &[2, 3], "5 cells"),
        ("n,qty,id/a,7,@,/a,b,7,@,/c,7,@,/", "n,qty,id/a,7,@,/c,7,@,/", &[3], "5 cells"),
        ("n,qty,id/a,b,7,/c,7,@/", "n,qty,id/c,7,@/", &[2], "4 cells"),
        ("id,n/@,a@,b/@,c/@,d,e", "id,n/@,c/", &[2, 4], "3 cells"),
        ("name,org,id/bob,@/", "name,org,id/", &[2], "2 of 3"),
        ("name,org,id,x/bob,@,/", "name,org,id,x/", &[2], "3 of 4"),
        ("a,b,id,c,d/x,one//two,@,7,8/x,y,@/", "a,b,id,c,d//x,y,@/", &[2, 4], "the rest of row 2"),
        ("a,b,id,c/,/two,@,7/", "a,b,id,c/,/", &[3], "the rest of row 2"),
        ("n,qty,id/\"\\\"a\\\", b\",7,@/", "n,qty,id/", &[2], "as \\\""),
        ("n,id,x,qty,y/\"a \\\"\",@,\"b\",7,c/", "n,id,x,qty,y/", &[2], "as \\\""),
        ("n\tid/\"a\t@/b\t@/c\"\t@/d\t@/", "n\tid/d\t@/", &[2], "--no-quote"),
        ("id|n/@|\"a/@|5\"/", "id|n/", &[2], "--no-quote"),
        ("n\tid\tx\tqty/\"a\t@\tb\"\t7/", "n\tid\tx\tqty/", &[2], "--no-quote"),
        ("n,id,price/a,@,1/b;@;1,5/", "n,id,price/a,@,1/", &[3], "another separator"),
        ("id,n/@,a/@;b/", "id,n/@,a/", &[3], "another separator"),
    ] {
        for [flag, key, id] in [INTEGERS, STRINGS] {
            let (status, output, errors) =
                pipe(&format!("table {flag}"), file(text, key).as_bytes());
            assert_eq!(
                (status, output, named_rows(&errors)),
                (1, file(kept, id), rows.into()),
                "{text}"
            );
            assert!(errors.contains(cause) && !errors.contains(key), "{text}: {errors}");
        }
    }
}

#[test]
fn the_rows_of_a_different_header_are_left_out() {
    for [flag, key, id] in [INTEGERS, STRINGS] {
        let first = format!("qty,id/{}", "7,@/".repeat(100));
        for second in ["id,qty/@,7/", "qty;id/1,5;@/", "ID,qty,x/@,7/", "id,,qty/@,,7/"] {
            let text = format!("{first}{second}{first}");
            let (status, output, errors) =
                pipe(&format!("table {flag}"), file(&text, key).as_bytes());
            assert_eq!((status, output), (1, file(&first.repeat(2), id)));
            assert_eq!(named_rows(&errors), [102, 103]);
        }
    }
}

#[test]
fn a_row_that_a_clean_file_can_have_gets_no_more_than_a_warning() {
    for ([flag, key, id], text, warning) in [
        (INTEGERS, "id,address/@,\"Flat/12, High Street\"/", "row 2: the lines in its quotes"),
        (STRINGS, "id,kind/@,id/@,admin/", "row 2: a cell has a column's name"),
        (STRINGS, "kind,id,n/id,@,7/", "row 2: a cell has a column's name"),
        (STRINGS, "n,id,lang/a,@,en/id,@,id/", "row 3: a cell has a column's name"),
        (STRINGS, "id,name/@,a/@/", "row 3: it has only one cell"),
    ] {
        let (status, output, errors) = pipe(&format!("table {flag}"), file(text, key).as_bytes());
        assert_eq!((status, output), (0, file(text, id)), "{errors}");
        assert!(errors.starts_with(&format!("warning: {warning}")), "{errors}");
    }
    let (status, output, _) = pipe(&format!("table {}", STRINGS[0]), b"id,name\nid,Indonesian\n");
    assert_eq!((status, &*output), (0, "id,name\naWQ,Indonesian\n"));
}

#[test]
fn ragged_converts_by_position() {
    let (status, output, warnings) =
        pipe("table --encode id=Scheme --no-lock --ragged", b"n,id\na,42,7\nb\nc,42,7\nn,id\n");
    assert_eq!((status, &*output), (0, "n,id\na,h1am9g,7\nb\nc,h1am9g,7\nn,id\n"));
    assert!(warnings.starts_with("warning: row 2") && warnings.lines().count() == 1, "{warnings}");
}

pub fn named_rows(errors: &str) -> Vec<usize> {
    let rows = errors.lines().filter_map(|line| line.strip_prefix("error: row "));
    rows.map(|rest| rest.split([':', ',']).next().unwrap().parse().unwrap()).collect()
}

#[test]
fn a_null_beside_the_columns_name_is_a_bad_cell_and_no_header() {
    let (status, output, errors) =
        pipe("table --encode user=Scheme --no-lock", b"user,role\nNULL,user\n42,user\n");
    assert_eq!((status, &*output), (1, "user,role\n,user\nh1am9g,user\n"));
    assert!(named_rows(&errors) == [2] && errors.contains("--null"), "{errors}");
}
