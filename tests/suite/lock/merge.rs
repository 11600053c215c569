//! Locks with conflict markers.

use std::fs;
use std::path::Path;
use std::process::Command;

use encoded_id_lock::Lock;
use fastrand::Rng;

use super::script::{history, step};

const BASE: &str = "A id: name = 'A', key = 'i64'; Z id: name = 'Z'";

fn merge(text: &str, state: &str) -> Result<Lock, String> {
    let sides = Lock::read_sides(text.as_bytes()).map_err(|error| error.of("lock"))?;
    Ok(step(&sides, state)?.lock)
}

/// Two branches from `BASE`, as one conflict in each of git's styles.
fn conflicts(ours: &[&str], theirs: &[&str]) -> [String; 2] {
    let [base, ours, theirs] =
        [&[], ours, theirs].map(|states| history(&[&[BASE], states].concat()).unwrap());
    [String::new(), format!("||||||| base\n{base}")]
        .map(|base| format!("<<<<<<< HEAD\n{ours}{base}=======\n{theirs}>>>>>>> topic\n"))
}

#[test]
fn a_merge_gives_what_one_branch_after_the_other_would() {
    let sealed = "A id: name = 'A', format = 'sealed', prefix = 'a', key = 'i64' | name = 'A'";
    let base = "A id: name = 'A', key = 'i64'";
    let edits = [
        ("", format!("{sealed}; ")),
        ("strict", format!("{base}; ")),
        ("retire=A", String::new()),
        ("retire=A", "A id: name = 'B'; ".into()),
        ("retire=A", "A b id: name = 'A', key = 'i64'; ".into()),
        ("cap=A", format!("{sealed}, max_key = 5; ")),
        ("share=A", format!("{base}; Dto id: name = 'A', key = 'i64'; ")),
        ("", "x::B key: name = 'B', key = 'i64' | name = 'A'; ".into()),
    ];
    for (flags, a) in edits {
        let start = format!("{base}; Z id: name = 'Z'");
        let (edit, add) =
            (format!("{flags} => {a}Z id: name = 'Z'"), format!("{start}; N: name = 'N'"));
        let merged = format!("{a}Z id: name = 'Z'; N: name = 'N'");
        let expected = history(&[&start, &edit, &merged]).unwrap();
        let [edited, added] = [&edit, &add].map(|state| history(&[&start, state]).unwrap());
        for sides in [[edited.clone(), added.clone()], [added, edited]] {
            assert_eq!(step(&sides, &merged).unwrap().lock.to_string(), expected.to_string());
        }
    }
}

#[test]
fn an_entity_that_one_side_restored_stays_restored() {
    let (gone, restored) = ("retire=A => Z id: name = 'Z'", &*format!("restore=A => {BASE}"));
    for text in conflicts(&[gone], &[gone, restored]) {
        assert!(merge(&text, BASE).unwrap() == history(&[BASE, gone, restored]).unwrap());
    }
}

#[test]
fn an_entity_that_one_side_retired_and_the_other_sealed_can_be_restored() {
    let sealed = "A id: name = 'A', format = 'sealed', prefix = 'a', key = 'i64' | name = 'A'; Z id: name = 'Z'";
    let gone = "retire=A => Z id: name = 'Z'";
    for text in [conflicts(&[gone], &[sealed]), conflicts(&[sealed], &[gone])].concat() {
        assert!(merge(&text, sealed).err().unwrap().contains("--restore A"));
        let expected = history(&[BASE, gone, &format!("restore=A => {BASE}"), sealed]).unwrap();
        assert!(merge(&text, &format!("restore=A => {sealed}")).unwrap() == expected);
    }
}

#[test]
fn a_name_that_one_side_dropped_after_a_rename_stays_with_its_entity() {
    let renamed = "A id: name = 'B', key = 'i64' | name = 'A'; Z id: name = 'Z'";
    let dropped = "A id: name = 'B', key = 'i64'; Z id: name = 'Z'";
    let ours = [renamed, &format!("retire=B => {dropped}")];
    for text in [conflicts(&ours, &[]), conflicts(&[], &ours)].concat() {
        assert!(merge(&text, dropped).unwrap() == history(&[BASE, ours[0], ours[1]]).unwrap());
    }
}

#[test]
fn both_of_gits_styles_are_read() {
    let (ours, theirs) =
        ("strict retire=A => Z id: name = 'Z'", &*format!("{BASE}; N: name = 'N'"));
    let merged = "Z id: name = 'Z'; N: name = 'N'";
    for text in conflicts(&[ours], &[theirs]) {
        let nested = text.replace("base\n", "base\n<<<<<<<<< a\n=========\n>>>>>>>>> b\n");
        for text in [text.replace('\n', "\r\n"), nested, text] {
            assert!(merge(&text, merged).unwrap() == history(&[BASE, ours, merged]).unwrap());
        }
    }
}

#[test]
fn sides_that_disagree_are_refused() {
    let with =
        |a: &str| format!("A id: name = 'A', key = 'i64', {a} | name = 'A'; Z id: name = 'Z'");
    let (global, base64) = (with("format = 'global'"), with("format = 'base64url'"));
    let (retired, z) = ("retire=A => Z id: name = 'Z'", "Z id: name = 'Z'");
    let (n, m) = (format!("{BASE}; N: name = 'N'"), format!("{BASE}; M: name = 'M' | name = 'N'"));
    for (ours, theirs, source, reason) in [
        (&*global, &*base64, &*global, "accept(format = \"base64url\")"),
        (retired, &global, z, "--retire A"),
        (retired, BASE, BASE, "--restore A"),
        (BASE, &n, BASE, "--retire N"),
        (&n, &m, &format!("{m}; N: name = 'N'"), "the name \"N\""),
        (BASE, &global, &format!("keep=A => {z}"), "the two sides of the conflict differ"),
    ] {
        for text in [conflicts(&[ours], &[theirs]), conflicts(&[theirs], &[ours])].concat() {
            let error = merge(&text, source).err().expect(reason);
            assert!(error.contains(reason), "{error}");
        }
    }
}

#[test]
fn a_damaged_conflict_is_refused() {
    let [text, _] = conflicts(&[], &["strict => A id: name = 'A', key = 'i64'; Z id: name = 'Z'"]);
    for (text, fault) in [
        (text.replace(">>>>>>> topic\n", ""), "has no end"),
        (text.replace("=======\n", ""), "out of place"),
        (text.replacen("\"A\"", "\"B\"", 1), "was edited"),
    ] {
        let error = merge(&text, BASE).err().expect(fault);
        assert!(error.contains(fault), "{error}");
    }
}

/// An entity's source: `None` if it is absent, or else its edits as bits.
type Edits = Option<u8>;

const CAPPED: u8 = 1;

fn source(entities: &[Edits]) -> String {
    let entity = |(edits, name): (&Edits, char)| {
        let edits = (*edits)?;
        let pick = |bit: u8, off: &'static str, on| if edits & bit == 0 { off } else { on };
        let (module, pk, key) = (pick(2, "", "x::"), pick(4, "id", "key"), pick(8, "i32", "i64"));
        let (cap, raw) =
            (pick(CAPPED, "", ", max_key = 9"), pick(16, "", " | name = '@', format = 'raw'"));
        let renamed = pick(32, "", "name = 'M@', key = 'KEY' | ");
        let own = pick(32, "name = '@', key = 'KEY'", "name = '@'");
        let text = format!("{module}S@ {pk}: {renamed}{own} | name = 'Old@'{cap}{raw}");
        Some(text.replace("KEY", key).replace('@', &name.to_string()))
    };
    entities.iter().zip("ABCXYZ".chars()).filter_map(entity).collect::<Vec<_>>().join(";")
}

#[test]
#[ignore = "needs git"]
fn whatever_git_leaves_of_edits_that_go_together_is_merged() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("merge");
    fs::create_dir_all(&folder).unwrap();
    let (mut rng, mut conflicts) = (Rng::with_seed(19), 0);
    for _ in 0..400 {
        let base: [Edits; 6] = [(); 6].map(|()| (rng.u8(..3) != 0).then_some(0));
        let (mut sides, mut merged, mut flags) = ([base; 2], base, [String::new(), String::new()]);
        for (index, name) in "ABCXYZ".chars().enumerate() {
            let side = rng.usize(..2);
            match rng.u8(..5) {
                0 if base[index].is_some() => {
                    (sides[side][index], merged[index]) = (None, None);
                    flags[side] += &format!(" retire={name}");
                }
                1 | 2 => {
                    let edits = rng.u8(..64);
                    (sides[side][index], merged[index]) = (Some(edits), Some(edits));
                    flags[side] +=
                        &format!(" cap={name}").repeat(usize::from(base[index].is_some()));
                }
                // Both edit it, in ways that lose nothing together.
                3 if base[index].is_some() => {
                    let edits = [rng.u8(..) & (2 | 4 | 8), rng.u8(..) & (2 | 16)];
                    (sides[side][index], sides[1 - side][index]) = (Some(edits[0]), Some(edits[1]));
                    merged[index] = Some(edits[0] | edits[1]);
                }
                _ => {}
            }
        }
        flags[0] += if rng.bool() { " strict" } else { "" };
        let start = source(&base);
        let [ours, theirs] =
            [0, 1].map(|side| format!("{} => {}", flags[side], source(&sides[side])));
        for (file, states) in
            [("base", &[&*start][..]), ("ours", &[&start, &ours]), ("theirs", &[&start, &theirs])]
        {
            fs::write(folder.join(file), history(states).unwrap().to_string()).unwrap();
        }
        let at_once = format!("{}{} => {}", flags[0], flags[1], source(&merged));
        let expected = history(&[&start, &at_once]).unwrap().to_string();
        for style in ["--no-diff3", "--diff3", "--zdiff3"] {
            let mut git = Command::new("git");
            git.args(["merge-file", "-p", style, "ours", "base", "theirs"]).current_dir(&folder);
            let text = String::from_utf8(git.output().unwrap().stdout).unwrap();
            conflicts += usize::from(text.contains("<<<<<<<"));
            let lock = merge(&text, &source(&merged)).map(|lock| lock.to_string());
            assert!(lock.as_ref() == Ok(&expected), "{text}\n{lock:?}\n{expected}");
        }
    }
    assert!(conflicts > 500, "{conflicts}");
}
