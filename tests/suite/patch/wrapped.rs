//! Ids inside types of the user's.

use std::collections::{BTreeSet, HashSet};

use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id};
use encoded_id_tests::converted::Account;
use encoded_id_tests::model::{Company, Scheme, scheme};
use encoded_id_tests::wrapped::{Deal, Node, OwnerId, Tagged, deal};
use serde::{Deserialize, Serialize};

use super::{fails, not_rewritten, parse, patched};
use crate::id;

#[test]
fn a_newtype_or_an_alias_of_as_is_the_id_that_it_holds() {
    let patch = r#"replace /owner "<C2>"; copy /owner /agent"#;
    let rewritten = parse("replace /owner_id 2; copy /owner_id /agent");
    assert_eq!(patch::rewrite::<Deal>(&parse(patch)), Ok(rewritten));
    assert_eq!(patched(deal(), patch), Deal { owner: OwnerId(id(2)), agent: 2, ..deal() });
    for (patch, kind) in [
        ("replace /owner 9", ErrorKind::InvalidId),
        ("test /agent 9", ErrorKind::InvalidId),
        ("replace /owner_id 9", ErrorKind::KeyColumn),
        ("copy /owner /name", ErrorKind::Mismatch),
        ("copy /price /agent", ErrorKind::Mismatch),
        ("copy /loc /name", ErrorKind::Mismatch),
        ("copy /by_role/seller /name", ErrorKind::Mismatch),
        ("copy /node /name", ErrorKind::Mismatch),
        ("replace /createdBy 9", ErrorKind::UnknownField),
    ] {
        not_rewritten::<Deal>(patch, kind);
        fails(&deal(), patch, kind);
    }
}

#[test]
fn rewrite_lets_no_number_reach_a_nested_id() {
    for patch in [
        "replace /loc/site 9",
        r#"replace /loc {"zip":"x","site":9}"#,
        r#"replace /loc ["x",null,9]"#,
        "add /buyers/- 9",
        "test /queue [9]",
        r#"replace /pair ["a",9]"#,
        "add /by_role/x 9",
        "remove /shares/9",
        r#"replace /tagged {"Company":9}"#,
        "replace /untagged 9",
        "replace /node 9",
        "replace /event/to 9",
        "replace /stamped/createdBy 9",
        "copy /event /name",
        "copy /buyers/0 /owner",
        r#"replace /amount {"key":9}"#,
    ] {
        not_rewritten::<Deal>(patch, ErrorKind::Unsupported);
    }
    not_rewritten::<Deal>(r#"add /loc/Zip "x""#, ErrorKind::UnknownField);
    not_rewritten::<Account>(r#"add /password_hash "x""#, ErrorKind::UnknownField);

    let plain = parse(
        r#"replace /loc/zip "x"; replace /billing {"zip":"y","site":null}; copy /loc /billing;
           remove /buyers/0; replace /tagged "Nobody"; replace /price 5; replace /amount 1.5;
           copy /tree/children/0/label /stamped/note"#,
    );
    assert_eq!(patch::rewrite::<Deal>(&plain), Ok(plain));
}

#[test]
fn apply_reads_nested_ids() {
    let node = Node::Scheme(id(2));
    let deal = patched(
        deal(),
        &format!(
            r#"add /buyers/- "<C2>"; copy /buyers/1 /tree/children/0/owner; remove /by_role/seller;
               replace /tagged/Company "<C3>"; replace /node "{}"; add /shares/<C2> 5"#,
            node.global_id()
        ),
    );
    assert_eq!(deal.tree.children[0].owner, Some(OwnerId(id(2))));
    assert_eq!((deal.tagged, deal.node), (Tagged::Company(id(3)), node));
    assert_eq!((deal.by_role.len(), deal.shares[&id(2)]), (0, 5));
}

#[test]
fn a_hash_set_has_no_positions() {
    #[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
    #[entity(pk = "id", name = "Team")]
    struct Team {
        id: Id<Self>,
        members: HashSet<Id<Company>>,
        points: HashSet<(u8, u8)>,
        sorted: BTreeSet<u8>,
    }
    let team = Team {
        id: id(1),
        members: [id(1), id(2)].into(),
        points: [(1, 2)].into(),
        sorted: [1, 2].into(),
    };
    for patch in [
        "remove /members/0",
        r#"replace /members/0 "<C3>""#,
        r#"test /members/0 "<C1>""#,
        "move /members/0 /members/-",
        "replace /points/0/0 5",
    ] {
        fails(&team, patch, ErrorKind::Unsupported);
        not_rewritten::<Team>(patch, ErrorKind::Unsupported);
    }
    let team = patched(
        team,
        r#"add /members/- "<C3>"; add /members/3 "<C4>"; remove /sorted/0; add /sorted/- 0"#,
    );
    assert_eq!((team.members, team.sorted), ([1, 2, 3, 4].map(id).into(), [0, 2].into()));
}

#[test]
fn a_reference_cannot_be_moved_into_its_own_id() {
    for patch in ["move /Companies/0 /Companies/0/Id", "move /Address /address/id"] {
        fails(&scheme(), patch, ErrorKind::InvalidPath);
        not_rewritten::<Scheme>(patch, ErrorKind::InvalidPath);
    }
}
