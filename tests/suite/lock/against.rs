//! What `--against` finds.

use super::script::{found, history};

const XOR: &str = "A id b: name = 'A', key = 'i32'";
const SEALED: &str =
    "A id b: name = 'A', format = 'sealed', prefix = 'a', key = 'i32' | name = 'A'";

/// The errors for a lock with the history `now`, against one with the history `earlier`.
fn against(earlier: &[&str], now: &[&str]) -> String {
    let errors =
        history(now).unwrap().broken_since(&history(earlier).unwrap(), &found(now[now.len() - 1]));
    errors.join("\n").replace('"', "'")
}

#[test]
fn each_revert_that_loses_ids_is_found() {
    let capped = format!("cap=A => {XOR}, max_key = 10");
    for (states, loss) in [
        (&[XOR, SEALED][..], "all ids of `name = 'A', format = 'sealed', prefix = 'a'"),
        (&["", XOR], "all ids of `name = 'A', format = 'xor'"),
        (&[XOR, &XOR.replace("i32", "i64")], "all ids of `name = 'A', format = 'xor', key = 'i64'"),
        (&[XOR, "A id: name = 'B', key = 'i32' | name = 'A'"], "all ids of `name = 'B'"),
        (&[XOR, "retire=A => ", &format!("restore=A => {XOR}")], "all ids of `name = 'A'"),
        // The cap's `retired` line is no consent to the loss of later ids.
        (&[XOR, &capped, &format!("{XOR}, max_key = 20")], "the keys above 10 of"),
    ] {
        let errors = against(states, &states[..states.len() - 1]);
        assert!(errors.contains(loss), "{errors}");
    }
}

#[test]
fn what_a_new_lock_would_forget_is_found() {
    let two = "A: name = 'A'; B: name = 'B'";
    for (earlier, now, fault) in [
        (&[XOR][..], "A b id: name = 'A', key = 'i32'", "`pk = 'id'`"),
        (&[two], "A: name = 'B'; B: name = 'A'", "looks like that struct"),
        (&[two], "B: name = 'B' | name = 'A'", "these ids of 'A'"),
        (&[XOR, "retire=A => "], "", "these ids of 'A'"),
        (&[XOR, "retire=A => "], "Quote id: name = 'A', key = 'i32'", "rows of `app::Quote`"),
        (&[XOR, "retire=A => "], "x::A id: name = 'A', key = 'i32'", "rows of `app::x::A`"),
        (&[XOR, "retire=A => "], "A b id: name = 'A', key = 'i32'", "`pk = 'id'`"),
    ] {
        let errors = against(earlier, &[now]);
        assert!(errors.contains(fault), "{errors}");
    }
}

#[test]
fn a_retirement_can_be_reverted() {
    assert_eq!(against(&[XOR, "retire=A => "], &[XOR]), "");
}

#[test]
fn a_lock_passes_against_each_one_before_it() {
    let renamed =
        "x::B key b: name = 'B', key = 'i64' | name = 'A', format = 'sealed', prefix = 'a'";
    let states = [
        XOR,
        SEALED,
        &format!("cap=A => {SEALED}, max_key = 10"),
        SEALED,
        &format!("cap=A => {SEALED}, max_key = 10"),
        &format!("retire=A => {}", SEALED.replace("id b", "b id")),
        &format!("retire=A => {renamed}"),
        "retire=B => ",
        &format!("restore=B => {renamed}"),
    ];
    for now in 1..=states.len() {
        for earlier in 0..=now {
            assert_eq!(against(&states[..earlier], &states[..now]), "", "{earlier} to {now}");
        }
    }
}
