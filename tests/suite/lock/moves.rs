//! Structs that move, are renamed, or change their pk.

use super::script::{changes, history, refused};

#[test]
fn another_pk_is_refused_while_the_old_field_is_there() {
    let old = "A id org_id: name = 'A'";
    for new in ["A org_id id: name = 'A'", "moved::B org_id id: name = 'B' | name = 'A'"] {
        refused(&[old, new], "keep them with `pk = \"id\"`");
        refused(&[old, &format!("cap=A => {new}")], "`pk = \"id\"`");
        assert!(changes(&[old, &format!("retire=A => {new}")]).contains("gives up all ids"));
    }
    assert_eq!(
        changes(&[old, "A key org_id: name = 'A'"]),
        "changed 'A'\n  takes the keys of `app::A` from `key`, not `id`"
    );
}

#[test]
fn each_struct_of_a_shared_name_has_its_own_pk() {
    let both = "share=A => Row id: name = 'A'; Dto row_id id: name = 'A'";
    assert!(history(&["Row id: name = 'A'", both, "x::Dto row_id id: name = 'A'"]).is_ok());
    refused(&[both, "Row id: name = 'A'; x::Dto id row_id: name = 'A'"], "`pk = \"row_id\"`");
}

#[test]
fn structs_that_move_cannot_swap_their_names() {
    for (a, b, moved_a, moved_b) in [
        ("User", "Org", "model::User", "model::Org"),
        ("old::User", "old::Org", "new::User", "new::Team"),
        ("user::Model", "org::Model", "db::user::Model", "db::org::Model"),
        ("user::Model", "org::Model", "user::row::Model", "org::row::Model"),
    ] {
        let state = |a, b| format!("{a}: name = 'A'; {b}: name = 'B'");
        refused(
            &[&state(a, b), &state(moved_b, moved_a)],
            &format!("`app::{a}` as \"A\", and `app::{moved_a}` looks like that struct"),
        );
        assert_eq!(
            changes(&[&state(a, b), &state(moved_a, moved_b)]),
            format!(
                "changed 'A'\n  moves from `app::{a}` to `app::{moved_a}`\n\
                 changed 'B'\n  moves from `app::{b}` to `app::{moved_b}`"
            )
        );
    }
}

#[test]
fn a_struct_of_the_same_name_elsewhere_is_no_swap() {
    let old = "user::Model: name = 'A'; org::Model: name = 'B'";
    for new in [
        "users::Row: name = 'A'; orgs::Model: name = 'B'",
        "users::Model: name = 'A'; orgs::Model: name = 'B'",
        "Account: name = 'A'; org::Model: name = 'B'; v2::user::Model: name = 'C'",
    ] {
        assert_eq!(history(&[old, new]).err(), None);
    }
}
