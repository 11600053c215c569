//! What `encoded-id lock` allows.

use encoded_id::catalog::{Catalog, Entry, Key};
use encoded_id_lock::Lock;
use encoded_id_tests::{SECRET, any_i64, ring};
use fastrand::Rng;

use super::script::{changes, found, history, refused, step};

const SEALED: &str = "A: name = 'A', format = 'sealed', prefix = 'a', key = 'i32', max_key = 100";

#[test]
fn each_breaking_edit_gets_its_fix() {
    for (from, to, fix) in [
        ("name = 'A'", "name = 'B'", r#"`name = "A"`"#),
        (
            "'a'",
            "'b'",
            r#"`prefix = "a"`, or go on reading them with `accept(format = "sealed", prefix = "a")`"#,
        ),
        ("format = 'sealed', prefix = 'a'", "padded", r#"`format = "sealed"` and `prefix = "a"`"#),
        ("100", "100, namespace = 'n'", r#"prefix = "a", namespace = "A")`"#),
        ("100", "99", "`max_key = 100` or more"),
    ] {
        refused(&[SEALED, &SEALED.replace(from, to)], fix);
    }
    refused(
        &["A: name = 'A' | name = 'A', format = 'raw'", "A: name = 'A'"],
        r#"`accept(format = "raw")`"#,
    );
    let bounded =
        "A: name = 'A', format = 'raw', key = 'i32', max_key = 9 | name = 'A', max_key = 5";
    refused(&["A: name = 'A', max_key = 9", bounded], "in their `accept`");
    refused(&["A: name = 'A'", "A: name = 'A', key = 'u64'"], "the type `i64`");
    refused(&["A: name = 'A'", "A: name = 'A', max_key = 5"], "--cap A");
    refused(&["A: name = 'A'", "B: name = 'B'"], r#"give it `name = "A"`"#);
    refused(&["A: name = 'A'; B: name = 'B'", "A: name = 'B'; B: name = 'A'"], r#"`name = "B"`"#);
    refused(&["A: name = 'A'; B: name = 'B'", "B: name = 'B' | name = 'A'"], "not in this build");
}

#[test]
fn an_edited_salt_is_caught_and_never_shown() {
    let salted =
        "A: name = 'A', format = 'hashids', salt = 'pepper', salt_env = 'SALT', min_length = 6";
    let lock = history(&[salted, salted]).unwrap().to_string();
    let error = history(&[salted, &salted.replace("pepper", "pepper2")]).err().unwrap();
    assert!(error.contains(r#"keep them with `salt = "<what it was>"`"#), "{error}");
    assert!(
        lock.contains("salt_hash = 0x") && !format!("{lock}{error}").contains("pepper"),
        "{lock}"
    );
    refused(&[salted, &salted.replace("SALT", "OTHER")], r#"`salt_env = "SALT"`"#);
    refused(&[salted, &salted.replace('6', "7")], "`min_length = 6`");
    refused(&[SEALED, &SEALED.replace("'a'", "'a', caseless")], "no `caseless`");
}

#[test]
fn harmless_edits_need_no_consent() {
    for to in [
        SEALED.replace("A:", "moved::Renamed:"),
        SEALED.replace("i32", "u64").replace("100", "101"),
        SEALED.replace("i32", "i16"),
        "A: name = 'B', format = 'raw', key = 'i64' | name = 'A', format = 'sealed', prefix = 'a'"
            .into(),
        format!("{SEALED}; B: name = 'B'"),
    ] {
        assert_eq!(history(&[SEALED, &to]).err(), None);
    }
    let global = [
        "A: name = 'A', format = 'global'",
        "B: name = 'B', format = 'global', namespace = 'A', url_safe",
    ];
    assert_eq!(history(&global).err(), None);
}

#[test]
fn two_entities_share_nothing() {
    for (other, reason) in [
        (SEALED.replace("A:", "B:"), "--share A"),
        ("B: name = 'A'".into(), "but different ids"),
        ("B: name = 'B', format = 'sealed', prefix = 'a'".into(), r#"the prefix "a""#),
        ("B: name = 'B', namespace = 'A'".into(), r#"the namespace "A""#),
        ("B: name = 'B' | name = 'A'".into(), r#"the name "A""#),
    ] {
        refused(&[SEALED, &format!("{SEALED}; {other}")], reason);
    }
    let both = "Row: name = 'A'; Dto: name = 'A'";
    assert!(history(&[&format!("share=A => {both}"), both]).unwrap().records["A"].shared);
    refused(&[&format!("share=A => {both}"), "Row: name = 'A'", both], "--share A");
    refused(
        &[&format!("share=A => {both}"), "Row: name = 'A'; Dto: name = 'B'"],
        r#"`name = "A"`"#,
    );
}

#[test]
fn what_is_retired_stays_taken() {
    refused(&[SEALED, "retire=A => ", "", SEALED], "is retired");
    refused(
        &[SEALED, "retire=A => ", "B: name = 'B', format = 'sealed', prefix = 'a'"],
        "the prefix",
    );
    refused(
        &[SEALED, "retire=A => A: name = 'B'", "A: name = 'B'; C: name = 'C' | name = 'A'"],
        "the name",
    );
    refused(&[SEALED, "retire=a => "], r#"did you mean "A"?"#);

    // The entity itself lives on, through a rename too, and may read the form again.
    let states = [SEALED, "retire=A => A: name = 'A'", "A: name = 'B' | name = 'A'"];
    refused(
        &[
            &states[..],
            &["A: name = 'B' | name = 'A'; C: name = 'C', format = 'sealed', prefix = 'a'"],
        ]
        .concat(),
        "the prefix",
    );
    assert!(
        history(&[
            states[0],
            states[1],
            "A: name = 'A' | name = 'A', format = 'sealed', prefix = 'a'"
        ])
        .is_ok()
    );
    assert!(history(&[SEALED, "keep=A => "]).ok() == history(&[SEALED]).ok());
}

#[test]
fn the_options_of_other_libraries_are_held() {
    let sqids = "A: name = 'A', format = 'sqids', prefix = 'a'";
    let (lenient, dashed) =
        (format!("{sqids}, any_blocklist"), format!("{sqids}, separator = '-'"));
    assert!(history(&[sqids, &format!("{sqids}, separator = '_'"), &lenient]).is_ok());
    refused(&[&lenient, sqids], "keep them with `any_blocklist`");
    refused(&[&dashed, &format!("{sqids}, separator = ''")], "`separator = \"-\"`");
    let hashids = "A: name = 'A', format = 'hashids'";
    refused(&[hashids, &format!("{hashids}, seps = 'abc'")], "no `seps`");

    let rails = "A: name = 'A', format = 'raw', template = 'gid://app/A/{}'";
    assert!(history(&[rails, &rails.replace("'A'", "'B'")]).is_ok());
    refused(&[rails, &rails.replace("app", "shop")], "`template = \"gid://app/A/{}\"`");
    refused(
        &[rails, &format!("{rails}; {}", rails.replace("A: name = 'A'", "B: name = 'B'"))],
        "the template",
    );
}

#[test]
fn a_cap_accepts_no_other_loss() {
    let capped =
        "A: name = 'A', format = 'sealed', prefix = 'a', key = 'i32' | name = 'A', max_key = 9";
    let xor = "A: name = 'A', key = 'i32'";
    refused(&[xor, capped], "--cap A");
    assert_eq!(
        changes(&[xor, &format!("cap=A => {capped}")]),
        "changed 'A'\n  \
         gives up the keys below 0 and above 9 of `name = 'A', format = 'xor', key = 'i32'`\n  \
         now writes `name = 'A', format = 'sealed', prefix = 'a', key = 'i32'`\n  \
         accepts `name = 'A', format = 'xor', key = 'i32', max_key = 9`"
    );
    let lower = SEALED.replace("100", "50");
    assert!(
        changes(&[SEALED, &format!("cap=A => {lower}")]).contains("gives up the keys above 50 of")
    );
    for other in
        [lower.replace("'a'", "'b'"), lower.replace("50", "50, namespace = 'n'"), String::new()]
    {
        refused(&[SEALED, &format!("cap=A => {other}")], "--retire A");
    }
    refused(&[xor, "cap=A => A: name = 'A', key = 'i16'"], "the type `i32`");
    refused(&[capped, &format!("cap=A => {SEALED}")], "accept(format = \"xor\", max_key = 9)");
    refused(
        &[&format!("{SEALED}; B: name = 'B'"), &format!("cap=B => {lower}; B: name = 'B'")],
        "--cap A",
    );
}

#[test]
fn retiring_lists_each_form_and_range() {
    let old = format!("{SEALED} | name = 'A'");
    let new = format!("retire=A => {} | name = 'A', max_key = 9", SEALED.replace("'a'", "'b'"));
    assert_eq!(
        changes(&[&old, &new]),
        "changed 'A'\n  \
         gives up all ids of `name = 'A', format = 'sealed', prefix = 'a', key = 'i32', max_key = 100`\n  \
         gives up the keys above 9 of `name = 'A', format = 'xor', key = 'i32', max_key = 100`\n  \
         now writes `name = 'A', format = 'sealed', prefix = 'b', key = 'i32', max_key = 100`\n  \
         accepts `name = 'A', format = 'xor', key = 'i32', max_key = 9`"
    );
    assert_eq!(changes(&[&old, "retire=A => "]).matches("gives up all ids").count(), 2);
}

#[test]
fn retiring_a_format_gives_up_no_other() {
    let old = format!("{SEALED} | name = 'A', format = 'raw'").replace("A:", "A id b:");
    let new = SEALED.replace("A:", "A id b:");
    refused(&[&old, &new], "`encoded-id lock --retire A:raw`");
    let output = changes(&[&old, &format!("retire=A:raw => {new}")]);
    assert!(output.contains("gives up all ids of `name = 'A', format = 'raw'"), "{output}");
    for (slip, reason) in [
        (new.replace("'a'", "'b'"), "`encoded-id lock --retire A:sealed`"),
        (new.replace("100", "10"), "`encoded-id lock --cap A`"),
        (new.replace("id b", "b id"), "`pk = \"id\"`"),
        (new.replace("'A'", "'B'"), "`name = \"A\"`"),
        (String::new(), "not in this build"),
    ] {
        refused(&[&old, &format!("retire=A:raw => {slip}")], reason);
    }
    let lower = new.replace("100", "10");
    refused(&[&old, &lower], "`encoded-id lock --cap A --retire A:raw`");
    assert!(history(&[&old, &format!("cap=A retire=A:raw => {lower}")]).is_ok());
    refused(&[&old, &format!("retire=A:rwa => {new}")], "no format \"rwa\"; did you mean `raw`?");
    refused(&[&old, &format!("retire=a:raw => {new}")], "no entity \"a\"; did you mean \"A\"?");
    refused(&[&old, &format!("cap=A:raw => {old}")], "no entity \"A:raw\"");

    let other = "B: name = 'A:raw', namespace = 'B'";
    refused(&[&format!("{old}; {other}"), &format!("retire=A:raw => {new}")], "the older ones");
    refused(
        &[&format!("{old}; {other}"), &format!("{new}; {other}")],
        "`encoded-id lock --retire A`",
    );
    assert!(history(&[other, "retire=A:raw:xor => "]).unwrap().records["A:raw"].gone.is_some());
}

#[test]
fn a_retired_entity_comes_back_only_if_it_reads_its_ids() {
    let was = format!("{SEALED} | name = 'A', format = 'raw'").replace("A:", "A id b:");
    let gone = ["A id b: name = 'A'", &format!("retire=A => {was}"), "retire=A => "];
    refused(&[&gone[..], &[&was]].concat(), "--restore A");
    assert_eq!(
        changes(&[&gone[..], &[&format!("restore=A => {was}")]].concat()),
        "restored 'A' (`app::A`)\n  still does not read all ids of `name = 'A', format = 'xor', key = 'i64'`"
    );
    assert!(history(&[&gone[..], &[&format!("restore=A => {was} | name = 'A'")]].concat()).is_ok());
    for (other, reason) in [
        (SEALED, "does not have the forms"),
        (gone[0], "does not have the forms"),
        ("A: name = 'A', format = 'raw', key = 'i32', max_key = 100", "does not have the forms"),
        (&was.replace("'a'", "'b'"), "does not have the forms"),
        (&was.replace("100", "99"), "does not have the forms"),
        (&was.replace("id b", "b id"), "`pk = \"id\"`"),
    ] {
        refused(&[&gone[..], &[&format!("restore=A => {other}")]].concat(), reason);
    }
}

#[test]
fn a_retired_entity_can_come_back_under_a_new_name() {
    let (old, new) = (
        "A: name = 'A', format = 'global'",
        "A: name = 'Z', format = 'global' | name = 'A', format = 'global'",
    );
    refused(&[old, "retire=A => ", new], "--restore A");
    let earlier = history(&[old, "retire=A => "]).unwrap();
    let lock = history(&[old, "retire=A => ", &format!("restore=A => {new}")]).unwrap();
    assert!(lock.records.keys().eq(["Z"]));
    assert_eq!(lock.broken_since(&earlier, &found(new)), [""; 0]);
}

#[test]
fn a_name_that_goes_to_another_struct_gives_up_its_ids() {
    let (old, new) = ("User: name = 'User'", "User: name = 'Member'; Team: name = 'User'");
    refused(&[old, new], "though they would find rows of `app::Team`");
    assert!(changes(&[old, &format!("retire=User => {new}")]).contains("gives up all ids"));
}

#[test]
fn an_entity_that_version_1_retired_can_be_restored() {
    let mut lock = Lock::read(super::V1.as_bytes()).ok().unwrap();
    lock.records.retain(|name, _| name == "Draft");
    let draft = "restore=Draft => Draft id: name = 'Draft', format = 'sealed', prefix = 'dr'";
    assert!(step(&[lock.clone()], &draft.replace("'dr'", "'d'")).is_err());
    assert!(step(&[lock], draft).unwrap().lock.records["Draft"].live.is_some());
}

fn any_form(rng: &mut Rng) -> String {
    let formats = [
        "padded",
        "format = 'xor'",
        "format = 'sealed', prefix = 'a'",
        "format = 'sealed', prefix = 'b'",
        "format = 'raw'",
        "format = 'base64url'",
        "format = 'global'",
        "format = 'global', url_safe",
        "format = 'global', template = 'Scheme:{}'",
        "format = 'global', template = 'gid://{}'",
        "format = 'raw', template = 'gid://{}'",
        "format = 'sqids', prefix = 'a', separator = '_'",
        "format = 'sqids', prefix = 'a', separator = '-'",
    ];
    let namespace =
        rng.choice(["", "", ", namespace = 'Scheme'", ", namespace = 'shop/scheme'"]).unwrap();
    format!(
        "name = '{}', {}{namespace}",
        rng.choice(["Scheme", "Scheme", "Site"]).unwrap(),
        rng.choice(formats).unwrap()
    )
}

fn any_keys(rng: &mut Rng) -> String {
    let max = rng
        .choice(["", "", ", max_key = 100", ", max_key = 30000", ", max_key = 3000000000"])
        .unwrap();
    format!(
        "key = '{}'{max}",
        rng.choice(["i16", "i32", "i64", "u32", "u64", "String", "Uuid"]).unwrap()
    )
}

/// The entity, unless it would not compile.
fn entry(lock: &Lock) -> Option<Entry> {
    Catalog::read(lock.to_string().as_bytes()).ok()?.iter().next()
}

#[test]
fn whatever_is_allowed_reads_every_old_id_as_the_same_key() {
    let _guard = ring(SECRET).enter();
    let (mut rng, mut allowed, mut refused) = (Rng::with_seed(11), 0, 0);
    let mut compared = 0;
    for _ in 0..6_000 {
        let (keys, forms) = (any_keys(&mut rng), [(); 2].map(|()| any_form(&mut rng)));
        let old_forms = &forms[..rng.usize(1..=2)];
        let new_keys = if rng.bool() { keys.clone() } else { any_keys(&mut rng) };
        let mut new_forms: Vec<_> =
            old_forms.iter().filter(|_| rng.u8(..4) != 0).cloned().collect();
        new_forms.insert(rng.usize(..=new_forms.len()), any_form(&mut rng));
        if let Some(accepted) = new_forms.get_mut(1) {
            *accepted += rng.choice(["", "", ", max_key = 100", ", max_key = 30000"]).unwrap();
        }
        let state = |keys: &str, forms: &[String]| format!("A: {keys}, {}", forms.join("|"));
        let (before, after) = (state(&keys, old_forms), state(&new_keys, &new_forms));
        let compiled = |state: &str| entry(&history(&[state]).unwrap());
        let (Some(_), Some(new)) = (compiled(&before), compiled(&after)) else { continue };
        if history(&[&before, &after]).is_err() {
            refused += 1;
            continue;
        }
        allowed += 1;

        for old in old_forms
            .iter()
            .map(|form| compiled(&state(&keys, std::slice::from_ref(form))).unwrap())
        {
            let edges = [
                0,
                100,
                30_000,
                -1,
                i16::MAX.into(),
                i32::MAX.into(),
                u32::MAX.into(),
                u64::MAX.into(),
            ];
            let integers = edges.into_iter().chain([(); 8].map(|()| any_i64(&mut rng).into()));
            let others = [
                Key::Text(rng.u32(..).to_string()),
                Key::Uuid(uuid::Uuid::from_u128(rng.u128(..))),
            ];
            let compared_before = compared;
            for key in integers.map(Key::Integer).chain(others) {
                let (Ok(id), Ok(global)) = (old.encode(&key), old.encode_global(&key)) else {
                    continue;
                };
                let read = [new.decode(&id), new.decode_global(&global)]
                    .map(|read| read.ok().map(|(key, _)| key));
                assert_eq!(read, [Some(key.clone()), Some(key)], "{id}: {before} to {after}");
                compared += 1;
            }
            assert!(compared > compared_before, "no key fits {before}");
        }
    }
    assert!(allowed > 200 && refused > 300, "{allowed} allowed, {refused} refused");
}
