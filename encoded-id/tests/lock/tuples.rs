//! The parts of a tuple, whose types only the compiler knows.

use crate::workspace::{Workspace, assert_has};
use crate::{API, BREAKS, HARMLESS, LOCK};

const SOURCE: &str = r#"
#[derive(Entity)] #[entity(name = "Team")] pub struct TeamId(i32);
#[derive(Entity)] #[entity(name = "User")] pub struct UserId(i32);
type Number = i16;
#[derive(Entity)] #[entity(pk = "team, user, number", name = "Seat", format = "raw", expose_key)]
pub struct Seat { team: TeamId, user: encoded_id::Id<UserId>, number: Number }
#[derive(Entity)] #[entity(name = "Member", format = "raw", expose_key)]
pub struct MemberId(TeamId, UserId);"#;

#[test]
#[ignore = "slow"]
fn reordering_parts_breaks_ids_and_widening_one_does_not() {
    let workspace = Workspace::new("tuples", &[("api", SOURCE)]);
    workspace.lock("").unwrap();
    assert_has(&workspace.read(LOCK), r#"key = "(i32, i32, i16)""#);
    workspace.check().unwrap();

    let source = workspace.read(API);
    for (old, new) in [
        ("team, user, number", "user, team, number"),
        ("(TeamId, UserId)", "(UserId, TeamId)"),
        ("(TeamId, UserId)", "(crate::UserId, encoded_id::Id<TeamId>)"),
        ("(TeamId, UserId)", "(UserId, UserId)"),
        ("Number = i16", "Number = u32"),
    ] {
        workspace.write(API, &source.replace(old, new));
        assert_has(&workspace.check().unwrap_err(), BREAKS);
        assert!(workspace.lock("").is_err(), "{new}");
    }

    workspace.write(API, &source.replace("TeamId(i32)", "TeamId(i64)").replace("= i16", "= i32"));
    assert_has(&workspace.check().unwrap_err(), HARMLESS);
    workspace.lock("").unwrap();
    assert_has(&workspace.read(LOCK), r#"key = "(i64, i32, i32)""#);
    workspace.check().unwrap();
}
