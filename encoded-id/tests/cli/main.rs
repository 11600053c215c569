mod flaws;
mod header;
mod locked;
mod locks;
mod postgres;
mod rows;
mod scan;
mod switching;
mod table;
mod typescript;

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::thread;

const SECRET: &str = "000102030405060708090a0b0c0d0e0f";

const UUID: &str = "01890a5d-ac96-774b-bcce-b302099a8057";
const OBJECT_ID: &str = "507f1f77bcf86cd799439011";

fn spawn(args: &str, secrets: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_encoded-id"));
    command.args(args.split(' ')).env("ENCODED_ID_KEYS", secrets);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status, standard output and standard error.
fn finish(mut child: Child, input: &[u8]) -> (i32, String, String) {
    let mut stdin = child.stdin.take().unwrap();
    let output = thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn pipe(args: &str, input: &[u8]) -> (i32, String, String) {
    finish(spawn(args, SECRET), input)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[track_caller]
fn run(args: &str) -> String {
    let (status, output, errors) = pipe(args, b"");
    assert_eq!((status, errors.as_str()), (0, ""), "{args}");
    output.trim_end().to_owned()
}

#[test]
fn a_sealed_string_with_a_line_break_does_not_shift_the_lines() {
    let flags = "Row --format sealed --prefix r --key String";
    let ids = run(&format!("encode {flags} a b\nc d"));
    let (status, keys, errors) = pipe(&format!("decode {flags}"), ids.as_bytes());
    assert_eq!((status, keys.as_str()), (1, "a\n\nd\n"));
    assert!(errors.contains("line 2") && errors.contains("line break"), "{errors}");
}

#[test]
fn inspect_opens_a_sealed_object_id_or_string() {
    assert!(
        run("inspect o_6NDeF7jruUtUH7khKfiiwq Order")
            .contains(&format!("sealed: Order {OBJECT_ID}"))
    );
    assert!(run("inspect o_1OH5qaCPcXQLt7H98RATmuxtzSjcUGWD0 Order").contains("S44MizvckTaCQa4GR"));
}

#[test]
fn every_format_both_ways() {
    for (name, flags, key, id) in [
        ("Scheme", "--format=xor", "42", "h1am9g"),
        ("Scheme", "--padded", "-2147483649", "JgqFRvipWSM="),
        ("Scheme", "--key u64", "18446744073709551615", "JgqFRnipWSM"),
        ("Scheme", "--global-id --no-lock", "42", "U2NoZW1lOmgxYW05Zw=="),
        ("Comment", "--max-key 16_777_215", "1", "--P1RQ"),
        ("Scheme", "--format sealed --prefix sch", "42", "sch_HUe5s6mbIUF"),
        ("Scheme", "--format sealed --prefix sch --caseless", "42", "sch_498fnmtcjk8d79"),
        ("User", "--format hashids --salt users --lead 42 --min-length 6", "1", "b9YtZb"),
        ("User", "--format sqids", "42", "Jg"),
        ("Item", "--format sqids --prefix item --separator - --any-blocklist", "2", "item-gb"),
        (
            "User",
            "--format hashids --salt users --min-length 7 --prefix U --separator=",
            "2",
            "UGDbvXq2",
        ),
        ("User", "--format raw --template gid://app/User/{} --global-id", "2", "gid://app/User/2"),
        ("User", "--format global --template User-{}", "2", "VXNlci0y"),
        ("User", "--format typeid --prefix user", UUID, "user_01h455vb4pex5vsknk084sn02q"),
        ("Foo", "--format base64url", "/ABC/TEST", "L0FCQy9URVNU"),
        ("User", "--format global", "a:b", "VXNlcjphOmI="),
        ("Row", "--format global --namespace User --url-safe", ">>>", "VXNlcjo-Pj4"),
        ("Row", "--format raw --key i16", "-7", "-7"),
        (
            "Order",
            "--format sealed --prefix o --key objectid",
            OBJECT_ID,
            "o_6NDeF7jruUtUH7khKfiiwq",
        ),
        ("Order", "--format sealed --prefix o --key (i32,i16)", "[3,17]", "o_0M3uTeCEeFLfG3XHM"),
        ("Row", "--format raw --key (i64,String)", r#"[-1,"a\"b"]"#, "-1:a\"b"),
    ] {
        assert_eq!(run(&format!("encode {name} {key} {flags}")), id);
        assert_eq!(run(&format!("decode {flags} {name} {id}")), key);
    }
    assert_eq!(run("encode Scheme 1 2 --padded 3"), "h1am3Q==\nh1am3g==\nh1am3w==");
    assert_eq!(run("encode Foo --format raw -- --padded"), "--padded");
}

#[test]
fn mistakes_are_named() {
    for (args, status, cause) in [
        ("decode Scheme h1am9", 1, "length of 5"),
        ("decode Address h1am9g --max-key 1000", 1, "out of range"),
        ("encode Scheme 2147483648 --key i32", 1, "does not fit"),
        ("encode Scheme 42 --paded", 2, "--padded"),
        ("encode Scheme 42 --format sealed", 2, "--prefix"),
        ("encode Scheme 42 --prefix sch", 1, "--format sealed"),
        ("encode Scheme 42 --key string", 1, "integer keys only"),
        ("encode a:b 42 --format global", 1, "colon"),
        ("encode  42", 2, "a name cannot be empty"),
        ("inspect ?", 1, "no id of a known format"),
    ] {
        let (found, output, errors) = pipe(args, b"");
        assert!(
            found == status && output.is_empty() && errors.contains(cause),
            "{args}: {found} {errors}"
        );
    }
    // The same table as the derive's `bad-prefix` case.
    for prefix in ["Sch", "1st", "a_b", "abcdefghijklmnopq"] {
        assert!(
            pipe(&format!("encode Scheme 42 --format sealed --prefix {prefix}"), b"")
                .2
                .contains("1 to 16")
        );
    }
    let (status, _, errors) =
        finish(spawn("encode Scheme 42 --format sealed --prefix sch", "hunter2"), b"");
    assert!(
        status == 1 && errors.contains("32 hex digits") && !errors.contains("hunter2"),
        "{errors}"
    );
}

#[test]
fn lists_as_people_save_them() {
    for list in [
        b"42\n\n-1\n".to_vec(),
        b"42\r\n\r\n-1".to_vec(),
        b"42\r\r-1\r".to_vec(),
        "\u{feff}\"42\"\n \t\n ‘-1’\u{a0}\n".into(),
        utf16("\u{feff}42\r\n\r\n-1\r\n", u16::to_le_bytes),
        utf16("\u{feff}42\r\n\r\n-1\r\n", u16::to_be_bytes),
        utf16("42\n\n-1", u16::to_le_bytes),
        utf16("42\n\n-1", u16::to_be_bytes),
    ] {
        assert_eq!(
            pipe("encode Scheme --no-lock", &list),
            (0, "h1am9g\n\neKlZIw\n".into(), String::new()),
            "{list:?}"
        );
    }
    assert_eq!(pipe("decode Scheme", b" 'h1am9g' \r\n").1, "42\n");
    // In a string key, spaces and quotes are data.
    assert_eq!(pipe("encode Foo --format raw", "\u{feff} 'a' \r\n".as_bytes()).1, " 'a' \n");
}

#[test]
fn no_line_is_lost_between_reads() {
    let keys: String = (0..100_000).map(|key| format!("{key}\r\n")).collect();
    let ids = pipe("encode Scheme --no-lock", keys.as_bytes()).1;
    assert!(pipe("decode Scheme", ids.as_bytes()).1 == keys.replace('\r', ""));
}

#[test]
fn a_bad_line_is_numbered_and_left_empty() {
    let list = [&b"1\nx\n\xe9\n"[..], &[b'7'; 1 << 20], b"\n2\n"].concat();
    let (status, output, errors) = pipe("encode Scheme --no-lock", &list);
    assert_eq!((status, output.as_str()), (1, "h1am3Q\n\n\n\nh1am3g\n"));
    let causes =
        ["line 2: the key is not an integer", "line 3: not UTF-8", "line 4: the text is longer"];
    assert!(
        errors.lines().count() == 3
            && errors.lines().zip(causes).all(|(line, cause)| line.contains(cause)),
        "{errors}"
    );

    // "a\nb" would take two lines.
    assert_eq!(pipe("decode Foo --format base64url", b"YQpi\nZA\n").1, "\nd\n");
}

#[test]
fn it_answers_each_line_at_once_and_a_closed_pipe_is_no_error() {
    let mut child = spawn("encode Scheme --no-lock", SECRET);
    child.stdin.as_mut().unwrap().write_all(b"42\n").unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "h1am9g");
    assert_eq!(finish(child, &b"42\n".repeat(100_000)), (0, String::new(), String::new()));
}

#[test]
fn inspect_puts_the_likeliest_first() {
    assert_eq!(run("inspect h1am9g Address Scheme"), "xor: Scheme 42\nxor: Address -1478932064");
    assert_eq!(run("inspect --P1RQ Comment"), "xor: Comment 1");
    assert_eq!(run("inspect sch_HUe5s6mbIUF Address Scheme"), "sealed: Scheme 42");
    let sealed_uuid = run(&format!("encode User {UUID} --format sealed --prefix u --key Uuid"));
    for (args, first) in [
        ("h1am9g", "xor: give entity names"),
        ("sch_HUe5s6mbIUF Address", "sealed: prefix \"sch\"; no name"),
        ("VXNlcjphOmI=", "global: namespace \"User\", holding \"a:b\""),
        (
            "U2NoZW1lOmgxYW05Zw==",
            "global: namespace \"Scheme\", holding \"h1am9g\"\nglobal, holding xor: Scheme 42",
        ),
        ("L0FCQy9URVNU Scheme", "base64url: \"/ABC/TEST\""),
        ("42 Scheme", "raw: 42"),
        ("SCH_498FNMTCJK8D79 Scheme", "sealed: Scheme 42"),
        (&format!("{sealed_uuid} User"), &format!("sealed: User {UUID}")),
        ("user_01h455vb4pex5vsknk084sn02q", &format!("typeid: {UUID}")),
        ("JExTR", "sqids: 4572721"),
        ("kOLlX", "hashids: 982446"),
    ] {
        let output = run(&format!("inspect {args}"));
        assert!(output.starts_with(first), "{output}");
    }
}

#[test]
fn zero_points_secrets_and_completions() {
    assert_eq!(run("zero-point Scheme"), "name = \"Scheme\", zero_point = 0x8756_a6dc");
    assert!(
        run("zero-point Scheme Article Address Post Post")
            .contains("closest: Article and Post meet at key 524288;")
    );

    let secret = run("keygen");
    assert!(secret.parse::<encoded_id::Keyring>().is_ok() && secret != run("keygen"));
    assert!(run("completions bash").contains("zero-point"));
}

#[test]
fn sealed_lines_stay_in_order_across_batches() {
    let line = |number: u64| match number % 700 {
        0 => "\n".into(),
        1 => "x\n".into(),
        _ => format!("{}\n", number << (number % 40)),
    };
    let keys: String = (1..=2_500).map(line).collect();
    let (status, ids, errors) =
        pipe("encode Scheme --format sealed --prefix s", keys.trim_end().as_bytes());
    let numbers: Vec<_> =
        errors.lines().map(|line| line.split([' ', ':']).nth(3).unwrap()).collect();
    assert_eq!((status, numbers), (1, vec!["1", "701", "1401", "2101"]));
    assert_eq!(
        pipe("decode Scheme --format sealed --prefix s", ids.as_bytes()).1,
        keys.replace('x', "")
    );
}

#[test]
fn a_command_that_finds_no_lock_says_so() {
    for args in [
        "encode Scheme 42",
        "decode post h1am9g",
        "table --encode id=Scheme",
        "sql --dialect postgres Scheme",
    ] {
        let (status, output, warning) = pipe(args, b"id\n42\n");
        assert!(
            status == 0 && warning.starts_with("warning: there is no encoded-id.lock"),
            "{args}"
        );
        assert_eq!(pipe(&format!("{args} --no-lock"), b"id\n42\n"), (0, output, String::new()));
    }
}

#[test]
fn no_command_reads_its_own_output() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("own-output.csv");
    std::fs::write(&path, "id\n42\n").unwrap();
    let (table, file) = (["table", "--encode=id=Scheme"], path.to_str().unwrap());
    for args in [&[table[0], table[1], file][..], &table, &["encode", "Scheme"]] {
        let output = Command::new(env!("CARGO_BIN_EXE_encoded-id"))
            .args(args)
            .stdin(File::open(&path).unwrap())
            .stdout(File::options().append(true).open(&path).unwrap())
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8(output.stderr).unwrap().contains("the same file"));
        assert_eq!(std::fs::read(&path).unwrap(), b"id\n42\n");
    }
}

#[test]
fn a_compressed_file_and_grouped_digits_are_named() {
    for (args, header) in [("encode Scheme", ""), ("table --encode id=Scheme", "id\n")] {
        for start in [&b"\x1f\x8b\x08\0\0\0"[..], b"\x28\xb5\x2f\xfd", b"BZh91AY&SY", b"\xfd7zXZ\0"]
        {
            let (status, output, errors) = pipe(args, start);
            assert!(status == 1 && output.is_empty() && errors.contains("compressed"), "{errors}");
        }
        let is_named =
            |key| pipe(args, format!("{header}{key}\n").as_bytes()).2.contains("thousands");
        assert!(
            ["1,234", "\"-1.234.567\"", "1 234", "1\u{a0}234", "12,34,567"]
                .into_iter()
                .all(is_named)
        );
        assert!(!["1,23", "0.125", "1234,567", "a,234"].into_iter().any(is_named));
    }
}
