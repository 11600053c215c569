use encoded_id_lock::Lock;

use super::{V1, V2};

fn read(bytes: impl AsRef<[u8]>) -> Result<String, String> {
    Lock::read(bytes.as_ref()).map(|lock| lock.to_string()).map_err(|error| error.of("lock"))
}

#[test]
fn it_reads_the_same_however_it_is_saved() {
    let utf16 =
        |text: String, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let saved: [Vec<u8>; 7] = [
        V1.into(),
        V1.replace('\n', "\r\n").into(),
        V1.replace('\n', "\r").into(),
        V1.replace('\n', " \t\n\n").replace("  ", "\t").into(),
        format!("\u{feff}{}", V1.trim_end()).into(),
        utf16(format!("\u{feff}{V1}"), u16::to_le_bytes),
        utf16(V1.into(), u16::to_be_bytes),
    ];
    for bytes in saved {
        assert_eq!(read(bytes).as_deref(), Ok(V1));
    }
    assert_eq!(read(V2).as_deref(), Ok(V2));
}

#[test]
fn damage_is_named_with_its_line_and_remedy() {
    let record = &V1[V1.find("gone").unwrap()..V1.find("entity name = \"Scheme").unwrap()];
    for (text, start, remedy) in [
        (
            V1.replace("gone", "<<<<<<< HEAD\ngone"),
            "line 11: this is a conflict marker",
            "merges the two sides",
        ),
        (
            format!("<<<<<<< HEAD\n{V1}"),
            "line 1: this is a conflict marker",
            "merges the two sides",
        ),
        (V1.replace("version 1", "version 3"), "line 1: the file is of version 3", "update"),
        (V1.replace("\"xor\"", "\"rot13\""), "line 5: unknown `format`", "update"),
        (
            V1.replace("Scheme", "Development"),
            "line 20: the record of \"Scheme\" was edited",
            "keep `name = \"Scheme\"`",
        ),
        (V1.replace("16777215", "100"), "line 9: the record of \"Company\" was edited", "restore"),
        (
            V1.replace("  accept name = \"Firm\", format = \"xor\"\n", ""),
            "line 8: the record",
            "restore",
        ),
        (
            V1.replace(record, &record.repeat(2)),
            "line 17: \"Draft\" has a second record",
            "merges the two",
        ),
        (
            V2.replace("pk = \"id\"", "pk = \"org_id\""),
            "line 9: the record of \"Company\" was edited",
            "restore",
        ),
        (V1.replace("strict", "lax"), "line 3: this line does not belong here", "restore"),
        (String::new(), "line 1: the file is empty", "restore"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.starts_with(&format!("lock, {start}")) && error.contains(remedy), "{error}");
    }
    assert!(read(vec![b' '; 17 << 20]).unwrap_err().contains("16 MiB"));
}

#[test]
fn no_part_of_it_passes_for_the_whole() {
    for len in 0..V1.trim_end().len() {
        let error = read(&V1.as_bytes()[..len]).unwrap_err();
        assert!(error.contains("line ") && error.contains("restore"), "{error}");
    }
}

#[test]
fn the_example_in_the_manual_is_a_lock() {
    let page = include_str!("../../../docs/architecture.md");
    let example = page.split("```text\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    assert!(read(example).unwrap().contains("\"Company\""));
}
