//! `table`, on files as people save them.

use std::io::Write;

use super::{SECRET, pipe, spawn};

const ENCODE: &str = "table --encode id=Scheme --no-lock";
const STRINGS: &str = "--lock=../examples/rest/encoded-id.lock";

fn bytes(args: &str, input: &[u8]) -> Vec<u8> {
    let mut child = spawn(args, SECRET);
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

#[test]
fn only_the_named_cells_change() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
    ];
    for file in [
        "id,name\n@,é\n,\n\n\"@\",\"42\"",
        "name;ID \r\n\"a;\r\n\"\"b\"\"\";@\r\n;\r\n1,5;@\r\n",
        "sep=|\nname|id\n5\" disk, 42|@\n",
        "id,,\n\nname,id,x\n \"a, b\",@,42\n",
        "Report, June\rname\tid\r42\t@\t\r",
        "id\n@\n \n",
    ] {
        for encode in encodings {
            let [keys, ids] = ["42", "h1am9g"].map(|cell| encode(&file.replace('@', cell)));
            assert_eq!(bytes(ENCODE, &keys), ids, "{file}");
            assert_eq!(bytes("table --decode id=Scheme --no-lock", &ids), keys, "{file}");
        }
    }
}

#[test]
fn a_long_file_agrees_with_the_csv_crate() {
    let (mut rng, mut writer) =
        (fastrand::Rng::with_seed(14), csv::Writer::from_writer(Vec::new()));
    writer.write_record(["note", "id", "company"]).unwrap();
    for key in 0..12_000 {
        let note: String = (0..rng.usize(..250))
            .map(|_| rng.choice(['a', 'é', ',', '"', '\n', '\r']).unwrap())
            .collect();
        writer
            .write_record([note, (key * 1_000_003i64 % 1_000).to_string(), key.to_string()])
            .unwrap();
    }
    let (keys, lock) =
        (writer.into_inner().unwrap(), "--lock=../tests/vectors/v1.lock --spreadsheet");
    let (status, ids, _) =
        pipe(&format!("table --encode company=Company --encode id=Scheme {lock}"), &keys);
    let rows = |file: &[u8]| {
        csv::Reader::from_reader(file).records().map(Result::unwrap).collect::<Vec<_>>()
    };
    assert_eq!((status, rows(ids.as_bytes()).len()), (0, 12_000));
    for (old, new) in rows(&keys).iter().zip(rows(ids.as_bytes())) {
        assert!(old[0] == new[0] && new[1].starts_with("sch_") && new[2].ends_with("=="));
    }
    assert!(
        pipe(&format!("table --decode id=Scheme --decode company=Company {lock}"), ids.as_bytes())
            .1
            .as_bytes()
            == keys
    );
}

#[test]
fn a_bad_cell_is_named_and_left_empty() {
    let (status, output, errors) = pipe(
        ENCODE,
        b"n;id\na;42.0\nb;1.23457E+11\nc;1.000\nd;9007199254740992.0\ne;\"#NAME?\"\nf;42,00\n",
    );
    assert_eq!((status, &*output), (1, "n;id\na;h1am9g\nb;\nc;\nd;\ne;\nf;h1am9g\n"));
    let causes = [(3, "rounded"), (4, "not an integer"), (5, "rounded"), (6, "a formula")];
    assert_eq!(errors.lines().count(), causes.len());
    for (line, (row, cause)) in errors.lines().zip(causes) {
        assert!(
            line.starts_with(&format!("error: row {row}, column \"id\": ")) && line.contains(cause),
            "{line}"
        );
    }
}

#[test]
fn a_bad_file_is_refused_and_no_key_goes_out() {
    let long = format!("id,n\n1,\"a\n{}", "76543,b\n".repeat(200_000));
    for (flags, file, cause) in [
        ("", "Title\nkey,name\n76543,a\n", r#"no column "id"; the columns are "key", "name""#),
        ("", "76543,76544\n", "no header"),
        ("", "", "no header"),
        ("", "id,n,ID\n1,a,76543\n", "more than once"),
        (" --decode ID=Scheme", "id\n76543\n", "named twice"),
        ("", "id,n\n1,\"a\n76543,b\n", "row 2: a quote is not closed"),
        ("", "id,n\n1,\"a\n76543,\"b\"\n", "row 2: a quote is not closed"),
        ("", &long, "row 2: the record is longer than 1 MiB"),
        ("", "PK\u{3}\u{4}76543", "a workbook"),
    ] {
        let (status, output, errors) = pipe(&format!("{ENCODE}{flags}"), file.as_bytes());
        assert!(
            status != 0 && errors.contains(cause) && !(output + &errors).contains("76543"),
            "{cause}: {errors}"
        );
    }
}

#[test]
fn formulas_are_written_as_text_and_read_back() {
    let (status, output, warnings) = pipe("table --encode id=Comment --no-lock", b"id\n1\n1\n");
    assert_eq!((status, &*output, warnings.lines().count()), (0, "id\n--P1RQ\n--P1RQ\n", 1));
    assert_eq!(
        bytes("table --encode id=Comment --no-lock --spreadsheet", b"id\n1\n"),
        b"id\n'--P1RQ\n"
    );
    assert_eq!(bytes("table --decode id=Comment --no-lock", b"id\n'--P1RQ\n"), b"id\n1\n");

    // `=1,"`, `'=1`, `'a` and `-7`
    let ids = b"id,n\nPTEsIg,\nJz0x,\nJ2E,\nLTc,\n";
    let keys = bytes(&format!("table --decode id=Foo --spreadsheet {STRINGS}"), ids);
    assert_eq!(str::from_utf8(&keys).unwrap(), "id,n\n\"'=1,\"\"\",\n''=1,\n'a,\n-7,\n");
    let back = bytes(&format!("table --encode id=Foo --spreadsheet {STRINGS}"), &keys);
    assert_eq!(back, b"id,n\n\"PTEsIg\",\nJz0x,\nJ2E,\nLTc,\n");
}

#[test]
fn a_string_key_is_in_the_files_encoding() {
    assert_eq!(
        bytes(&format!("table --encode id=Foo {STRINGS}"), b"id,n\n\xe9,\xe9\n"),
        b"id,n\nw6k,\xe9\n"
    );
    assert_eq!(
        bytes(&format!("table --decode id=Foo {STRINGS}"), b"id,n\nw6k,\xe9\n"),
        b"id,n\n\xe9,\xe9\n"
    );
}

#[test]
fn a_null_stays_as_it_is() {
    let nulls = r"--null NULL --null \N";
    let file = |cell| format!("id,n\nNULL,a\n\\N,b\n\"NULL\",c\n{cell},NULL\n").into_bytes();
    assert_eq!(bytes(&format!("{ENCODE} {nulls}"), &file("42")), file("h1am9g"));
    assert_eq!(bytes(&format!("table --encode id=Foo {STRINGS} {nulls}"), &file("a")), file("YQ"));
    assert_eq!(bytes(&format!("table --decode id=Foo {STRINGS} {nulls}"), &file("YQ")), file("a"));

    let (status, _, errors) = pipe(ENCODE, &file("42"));
    assert_eq!((status, errors.matches("name it with --null").count()), (1, 3));
    let (status, _, warning) = pipe(&format!("table --encode id=Foo {STRINGS}"), &file("a"));
    assert!(status == 0 && warning.starts_with("warning: row 2") && warning.contains("--null"));

    // The id of the string key `NULL`
    let (status, output, _) =
        pipe(&format!("table --decode id=Foo {STRINGS} {nulls}"), b"id\nTlVMTA\n");
    assert_eq!((status, &*output), (1, "id\n\n"));
}

#[test]
fn without_quoting_a_quote_is_data_and_none_is_added() {
    let file = |cell| format!("note\tid\n\"a\t{cell}\nb\"\t{cell}\n").into_bytes();
    assert_eq!(bytes(&format!("{ENCODE} --no-quote"), &file("42")), file("h1am9g"));
    let decode = format!("table --decode id=Foo {STRINGS} --no-quote");
    assert_eq!(bytes(&decode, &file("ImEi")), file("\"a\""));
    assert_eq!(bytes(&decode.replace("decode", "encode"), &file("\"a\"")), file("ImEi"));
    // "a\tb"
    let (status, output, _) = pipe(&decode, &file("YQli"));
    assert_eq!((status, output.into_bytes()), (1, file("")));
}
