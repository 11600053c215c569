//! What a patch says about the rows that it refers to.

use encoded_id::patch::ErrorKind;
use encoded_id::{Entity, Id, Ref};
use encoded_id_tests::awkward::wallet;
use encoded_id_tests::model::{Address, address, scheme};
use serde::{Deserialize, Serialize};

use super::{fails, not_rewritten, patched};
use crate::id;

#[test]
fn an_edit_is_dropped_only_if_the_reference_really_moves() {
    for patch in [
        r#"replace /Address/AddressLine "y"; replace /Address/Id "<A2>""#,
        r#"replace /Address/Id "<A2>=="; replace /Address/AddressLine "y""#,
        r#"replace /Address/Id "<A1>"; remove /Address/Landlord; replace /Address/Id "<A2>""#,
        r#"replace /Address {"Id":"<A2>","AddressLine":"y"}"#,
        r#"replace /Address/AddressLine "y"; move /Address /Office"#,
    ] {
        fails(&scheme(), patch, ErrorKind::OtherRow);
    }
    let nested = r#"replace /loc/site/AddressLine "y"; replace /loc/site/Id "<A1>""#;
    fails(&wallet(), nested, ErrorKind::OtherRow);
    assert_eq!(patched(wallet(), &nested.replace("A1", "A2")).loc.site, Some(id(2).into()));

    // No diff writes a whole reference and then its members.
    let late = r#"replace /Address "<A1>"; replace /Address/AddressLine "y""#;
    fails(&scheme(), late, ErrorKind::OtherRow);
    not_rewritten::<encoded_id_tests::model::Scheme>(late, ErrorKind::OtherRow);

    for patch in [
        r#"replace /Address {"Id":"<A2>","AddressLine":"2 Quay St"}"#,
        r#"replace /Address/AddressLine "y"; replace /Address "<A2>""#,
    ] {
        assert_eq!(patched(scheme(), patch), scheme());
    }
}

#[test]
fn a_test_of_an_expanded_row_counts() {
    for patch in [
        r#"test /Address/AddressLine "no"; replace /Address/Id "<A1>""#,
        r#"replace /Address/Id "<A1>"; test /Address/addressline "no""#,
        r#"test /Address/AddressLine "no"; remove /Address"#,
        r#"test /Address {"Id":"<A2>","AddressLine":"no"}"#,
    ] {
        fails(&scheme(), patch, ErrorKind::TestFailed);
    }
    fails(
        &wallet(),
        r#"test /sites [{"Id":"<A3>","AddressLine":"no"},"<A4>"]"#,
        ErrorKind::TestFailed,
    );

    let honest = r#"replace /Address/Id "<A1>"; test /Address/AddressLine "2 Quay St";
        replace /Address/AddressLine "y"; test /Address/AddressLine "y""#;
    assert_eq!(patched(scheme(), honest).address_id, Some(id(1).into()));
}

#[test]
fn real_clients_diff_expanded_rows() {
    #[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
    #[entity(pk = "id", name = "Site")]
    struct Site {
        id: Id<Self>,
        a: Vec<Ref<Address>>,
    }
    let site = Site { id: id(1), a: [1, 2, 2].map(|key| Ref::expanded(address(key))).into() };
    let diff = r#"test /a/2 {"Id":"<A2>","AddressLine":"2 Quay St","Landlord":null}; remove /a/2;
        test /a/1/AddressLine "2 Quay St"; replace /a/1/AddressLine "3 Quay St";
        test /a/1/Id "<A2>"; replace /a/1/Id "<A3>";
        test /a/0/AddressLine "1 Quay St"; replace /a/0/AddressLine "2 Quay St";
        test /a/0/Id "<A1>"; replace /a/0/Id "<A2>""#;
    assert_eq!(patched(site, diff).a, [id(2).into(), id(3).into()]);
}
