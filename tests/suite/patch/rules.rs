use encoded_id::patch::{self, ErrorKind, Patch};
use encoded_id::{Entity, Id, Ref};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{fails, not_rewritten, parse};
use crate::id;
use encoded_id_tests::model::{Address, Company, Foo, Scheme, address, scheme, with_ids};

/// Checks what `patch` is rewritten to, and that applying it does what `change` does.
#[track_caller]
fn check(patch: &str, rewritten: &str, change: fn(&mut Scheme)) {
    assert_eq!(patch::rewrite::<Scheme>(&parse(patch)), Ok(parse(rewritten)));
    let (mut patched, mut expected) = (scheme(), scheme());
    patch::apply(&mut patched, &parse(patch)).unwrap();
    change(&mut expected);
    assert_eq!(patched, expected);
}

fn companies(scheme: &mut Scheme, keys: &[i64]) {
    scheme.companies = keys.iter().map(|&key| id(key).into()).collect();
}

#[test]
fn plain_fields() {
    check(
        r#"replace /schemename "x"; test /Units 12"#,
        r#"replace /SchemeName "x"; test /Units 12"#,
        |s| s.scheme_name = "x".into(),
    );
    check("copy /Created /SchemeName", "copy /Created /SchemeName", |s| {
        s.scheme_name = s.created.clone()
    });
    let nested = r#"add /Data {"a/b":[1]}; add /Data/a~1b/- 2; move /Data/a~1b/0 /Units"#;
    check(nested, nested, |s| (s.data, s.units) = (json!({ "a/b": [2] }), 1));
    check(r#"test /Id "h1am9g""#, "test /SchemeId 42", |_| {});
    check("", "", |_| {});
}

#[test]
fn one_reference() {
    for patch in [
        r#"replace /Address/Id "<A1>""#,
        r#"replace /address/ID "<A1>""#,
        r#"replace /Address "<A1>""#,
        r#"replace /Address {"Id":"<A1>","AddressLine":"ignored"}"#,
        r#"replace /Address/AddressLine "y"; replace /Address/Id "<A1>"; remove /Address/Landlord/Id"#,
    ] {
        check(patch, "replace /AddressId 1", |s| s.address_id = Some(id(1).into()));
    }
    check(r#"add /Parent {"Id":"<S1>"}"#, "add /ParentId 1", |s| s.parent_id = Some(id(1).into()));
    check("replace /Address null", "replace /AddressId null", |s| s.address_id = None);
    check("remove /Address", "remove /AddressId", |s| s.address_id = None);
    check(
        r#"test /Address {"Id":"<A2>"}; test /Parent null"#,
        "test /AddressId 2; test /ParentId null",
        |_| {},
    );
    check("copy /Address /Office", "copy /AddressId /OfficeId", |s| s.office_id = id(2).into());
    check("move /Address/Id /Office/Id", "move /AddressId /OfficeId", |s| {
        (s.address_id, s.office_id) = (None, id(2).into())
    });
    check("copy /Id /Parent", "copy /SchemeId /ParentId", |s| s.parent_id = Some(s.id().into()));
    check(r#"replace /Owner "<C1>""#, "replace /OwnerId 1", |s| s.owner_id = Some(1));
    check("remove /Owner", "remove /OwnerId", |s| s.owner_id = None);
}

#[test]
fn lists_of_references() {
    check(r#"add /Companies/- {"Id":"<C3>"}"#, "add /CompanyIds/- 3", |s| companies(s, &[1, 2, 3]));
    check(r#"add /Companies/0 "<C3>""#, "add /CompanyIds/0 3", |s| companies(s, &[3, 1, 2]));
    check(r#"add /Companies/0/Id "<C3>""#, "replace /CompanyIds/0 3", |s| companies(s, &[3, 2]));
    check("remove /Companies/0", "remove /CompanyIds/0", |s| companies(s, &[2]));
    check(r#"replace /Companies ["<C4>",{"Id":"<C5>"}]"#, "replace /CompanyIds [4,5]", |s| {
        companies(s, &[4, 5])
    });
    check("move /Companies/0 /Companies/1", "move /CompanyIds/0 /CompanyIds/1", |s| {
        companies(s, &[2, 1])
    });
    check(
        "copy /Owner /Companies/0/Id",
        "copy /OwnerId /CompanyIds/0; remove /CompanyIds/1",
        |s| companies(s, &[7, 2]),
    );
    check(r#"replace /Phases/0 "<S2>""#, "replace /PhaseIds/0 2", |s| s.phase_ids = vec![id(2)]);
}

#[test]
fn a_natural_key() {
    let patch = parse(r#"replace /CompanyType/CompanyTypeCode "LTD""#);
    assert_eq!(patch::rewrite::<Company>(&patch), Ok(parse(r#"replace /CompanyTypeId "LTD""#)));
}

#[test]
fn refusals_name_the_operation_and_change_nothing() {
    let cases = [
        (r#"replace /Id "<S1>""#, ErrorKind::ReadOnly),
        ("remove /Id", ErrorKind::ReadOnly),
        (r#"replace /Created "x""#, ErrorKind::ReadOnly),
        ("move /Created /SchemeName", ErrorKind::ReadOnly),
        ("move /Id /Parent", ErrorKind::ReadOnly),
        ("replace /AddressId 7654321", ErrorKind::KeyColumn),
        (r#"replace /addressid "<A1>""#, ErrorKind::KeyColumn),
        ("test /SchemeId 7654321", ErrorKind::KeyColumn),
        ("test /Address/AddressId 7654321", ErrorKind::KeyColumn),
        ("copy /SchemeId /Units", ErrorKind::KeyColumn),
        ("replace /Address/Id 7654321", ErrorKind::InvalidId),
        ("test /Id 7654321", ErrorKind::InvalidId),
        (r#"replace /Address "7654321""#, ErrorKind::InvalidId),
        (r#"replace /Address {"AddressLine":"x"}"#, ErrorKind::InvalidId),
        (r#"replace /Address {"Id":null}"#, ErrorKind::InvalidId),
        (r#"replace /Address/Id {"Id":"<A1>"}"#, ErrorKind::InvalidId),
        ("replace /Companies [7654321]", ErrorKind::InvalidId),
        (r#"replace /Companies "<C1>""#, ErrorKind::InvalidValue),
        ("add /Nope 1", ErrorKind::UnknownField),
        (r#"test /PasswordHash "x""#, ErrorKind::UnknownField),
        ("copy /PasswordHash /SchemeName", ErrorKind::UnknownField),
        (r#"replace /Colour "blue""#, ErrorKind::UnknownField),
        ("replace /Extra {}", ErrorKind::UnknownField),
        ("replace /Office null", ErrorKind::Required),
        ("remove /Office/Id", ErrorKind::Required),
        ("move /Office /Address", ErrorKind::Required),
        ("add /Companies/- null", ErrorKind::Required),
        ("remove /Companies/0/Id", ErrorKind::Required),
        ("copy /Address/Id /Units", ErrorKind::Mismatch),
        ("copy /Id /Data", ErrorKind::Mismatch),
        ("copy /Units /Address/Id", ErrorKind::Mismatch),
        ("move /Address /Parent", ErrorKind::Mismatch),
        ("copy /Companies /Owner", ErrorKind::Mismatch),
        (r#"replace /Address/AddressLine "y""#, ErrorKind::OtherRow),
        (r#"test /Address/AddressLine "y""#, ErrorKind::OtherRow),
        (r#"replace /Address/Landlord/Id "<C1>""#, ErrorKind::OtherRow),
        ("copy /Address/AddressLine /SchemeName", ErrorKind::OtherRow),
        (r#"replace "" {}"#, ErrorKind::InvalidPath),
        (r#"replace /Address/Id/x "<A1>""#, ErrorKind::InvalidPath),
        (r#"add /Companies/-/Id "<C1>""#, ErrorKind::InvalidPath),
    ];
    for (operation, kind) in cases {
        let patch = parse(&format!(r#"replace /SchemeName "changed"; {operation}"#));
        let mut patched = scheme();
        let error = patch::apply(&mut patched, &patch).unwrap_err();
        assert_eq!((error.kind(), error.operation()), (kind, Some(1)), "{operation}: {error}");
        assert_eq!(error.path(), Some(patch[1].path().as_str()));
        assert!(
            error.to_string().starts_with(&format!("operation 1 at \"{}\": ", patch[1].path()))
        );
        assert!(!format!("{error} {error:?}").contains("7654321"));
        assert_eq!(patch::rewrite::<Scheme>(&patch), Err(error));
        assert_eq!(patched, scheme());
    }
}

#[test]
fn failures_that_need_the_row_change_nothing_either() {
    for (patch, kind, index) in [
        (r#"replace /Units 1; test /Address "<A1>""#, ErrorKind::TestFailed, 1),
        (r#"replace /Units "many"; replace /SchemeName "x""#, ErrorKind::InvalidValue, 0),
        ("remove /SchemeName; replace /Units 1", ErrorKind::InvalidValue, 0),
        ("replace /Units 1; remove /Companies/5", ErrorKind::InvalidPath, 1),
        ("replace /Address null; copy /Address /Office", ErrorKind::Required, 1),
        // After the removal, index 0 is another company, and nothing repoints that one.
        ("remove /Companies/0; replace /Companies/0/Schemes []", ErrorKind::OtherRow, 1),
        (r#"replace /Companies/0/Schemes []; add /Companies/0 "<C3>""#, ErrorKind::OtherRow, 0),
        (
            r#"replace /Companies/0/Schemes []; replace /Companies/1/Id "<C3>""#,
            ErrorKind::OtherRow,
            0,
        ),
    ] {
        let mut patched = scheme();
        let error = patch::apply(&mut patched, &parse(patch)).unwrap_err();
        assert_eq!((error.kind(), error.operation()), (kind, Some(index)), "{patch}: {error}");
        assert_eq!(patched, scheme());
    }
}

#[test]
fn only_a_changed_reference_loses_its_target() {
    let mut patched = scheme();
    patch::apply(&mut patched, &parse(r#"replace /Address/Id "<A1>""#)).unwrap();
    assert_eq!(patched.address_id.unwrap().get(), None);
    assert_eq!(patched.office_id.get(), Some(&address(3)));
}

#[test]
fn a_companion_is_as_fixed_as_its_id() {
    let mut row = Foo { id: id("d").into(), label: "x".into() };
    patch::apply(&mut row, &parse(r#"test /id "ZA"; replace /label "y""#)).unwrap();
    assert_eq!(row, Foo { id: id("d").into(), label: "y".into() });
    let error = patch::apply(&mut row, &parse(r#"replace /idPlaintext "e""#)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ReadOnly);
}

#[test]
fn what_real_clients_send() {
    #[derive(Entity, Serialize, Deserialize, Debug, PartialEq)]
    #[entity(pk = "id", name = "Site")]
    #[serde(rename_all = "PascalCase")]
    struct Site {
        id: Id<Self>,
        #[serde(skip_serializing_if = "Option::is_none")]
        address: Option<Ref<Address>>,
        #[serde(default)]
        a: Vec<Ref<Address>>,
    }

    let vectors = include_str!("../../vectors/client-patches.json");
    let vectors = with_ids(
        &vectors
            .replace(r#""a""#, r#""<A1>""#)
            .replace(r#""b""#, r#""<A2>""#)
            .replace(r#""c""#, r#""<A3>""#),
    );
    let mut vectors: Value = vectors.parse().unwrap();
    let cases = vectors["cases"].as_array_mut().unwrap();
    assert_eq!(cases.len(), 11);
    for case in cases {
        let mut site = |state: &str| {
            case[state]["Id"] = id::<Site>(1).to_string().into();
            Site::deserialize(&case[state]).unwrap()
        };
        let (sites, expected) = ([site("from"), site("from")], site("to"));
        for (mut site, flavour) in sites.into_iter().zip(["patch", "patch_invertible"]) {
            let result = patch::apply(&mut site, &Patch::deserialize(&case[flavour]).unwrap());
            let refused = (case["name"] == "edit in place").then_some(ErrorKind::OtherRow);
            assert_eq!(result.err().map(|error| error.kind()), refused, "{}", case["name"]);
            assert_eq!(site, expected);
        }
    }
}

#[test]
fn nothing_is_past_the_end_of_a_list() {
    #[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Job")]
    struct Job {
        id: Id<Self>,
        helpers: Vec<Id<Self>>,
        grid: Vec<Vec<i32>>,
    }
    let job = Job { id: id(1), helpers: vec![id(2)], grid: vec![vec![1]] };
    for patch in [
        "remove /helpers/-",
        "test /helpers/- null",
        "move /helpers/- /helpers/0",
        "replace /grid/- []",
        "copy /grid/0/- /grid/0/0",
        "add /grid/-/0 1",
    ] {
        fails(&job, patch, ErrorKind::InvalidPath);
        not_rewritten::<Job>(patch, ErrorKind::InvalidPath);
    }
}
