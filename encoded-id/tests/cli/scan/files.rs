//! Files, encodings and streaming.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use super::ORDER;
use crate::locks::Lock;
use crate::{finish, utf16};

#[test]
fn lines_are_counted_in_every_encoding_and_with_every_ending() {
    let lock = Lock::new("scan-encodings", &[ORDER]);
    let id = lock.id("Order", "42");
    let rows = format!("stdin:1\t{id}\tOrder\t42\nstdin:3\t{id}\tOrder\t42\n");
    for ending in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let log = format!("{mark}{id}{ending}{ending}订单 😀 {id}{ending}");
            for log in [utf16(&log, u16::to_le_bytes), utf16(&log, u16::to_be_bytes), log.into()] {
                assert_eq!(lock.pipe(&["scan"], &log), (0, rows.clone(), String::new()), "{log:?}");
            }
        }
    }
    // What logrotate's `copytruncate` leaves.
    assert_eq!(lock.pipe(&["scan"], format!("{}{id}\n\n{id}", "\0".repeat(100_000))).1, rows);
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_the_others_are_scanned() {
    let lock = Lock::new("scan-files", &[ORDER]);
    let id = lock.id("Order", "42");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scan-files");
    fs::create_dir_all(&folder).unwrap();
    let utf32: Vec<_> = id.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    for (name, bytes) in
        [("a", format!("\n{id}").into()), ("gz", vec![0x1f, 0x8b, 8]), ("32", utf32)]
    {
        fs::write(folder.join(name), bytes).unwrap();
    }
    let mut command = lock.command(&["scan", "missing", "a", "gz", "32", "-", "."]);
    let (status, rows, errors) =
        finish(command.current_dir(&folder).spawn().unwrap(), id.as_bytes());
    assert_eq!((status, rows), (1, format!("a:2\t{id}\tOrder\t42\nstdin:1\t{id}\tOrder\t42\n")));
    let causes = ["missing: ", "gz: cannot read the file: it is compressed", "UTF-32", ".: "];
    assert_eq!(errors.lines().zip(causes).filter(|(line, cause)| line.contains(cause)).count(), 4);

    let own = File::options().append(true).open(folder.join("a")).unwrap();
    let output = lock.command(&["scan", "a"]).current_dir(&folder).stdout(own).output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("the same file"));
}

#[test]
fn it_answers_each_line_at_once_and_a_closed_pipe_is_no_error() {
    let lock = Lock::new("scan-follows", &[ORDER]);
    let line = format!("paid {}\n", lock.id("Order", "42"));
    let mut child = lock.command(&["scan", "--replace"]).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(line.as_bytes()).unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "paid Order:42");
    assert_eq!(finish(child, line.repeat(100_000).as_bytes()), (0, String::new(), String::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn memory_does_not_grow_with_a_line() {
    let lock = Lock::new("scan-memory", &[ORDER]);
    let text = format!("{} {} ", "x".repeat(1 << 20), lock.id("Order", "42"));
    let mut child = lock.command(&["scan"]).spawn().unwrap();
    let mut peak_kib_after = |mebibytes| {
        (0..mebibytes)
            .for_each(|_| child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap());
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let peak = status.split_once("VmHWM:").unwrap().1.split_whitespace().next();
        peak.unwrap().parse::<u32>().unwrap()
    };
    let (early, late) = (peak_kib_after(1), peak_kib_after(8));
    assert!(late < early + 2_000, "{early} KiB, and then {late}");
    assert_eq!(finish(child, b"").1.lines().count(), 9);
}
