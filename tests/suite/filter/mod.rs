mod hidden;
mod literals;
mod orderby;
mod text;
mod wrapped;

use encoded_id::Entity;
use encoded_id::odata::{Dialect, ErrorKind, SqlValue, filter_to_sql, parse_key, rewrite_filter};
use encoded_id_tests::{SECRET, entity, ring};
use uuid::Uuid;

use crate::id;
use encoded_id_tests::model::{Company, Foo, Scheme, with_ids};

#[track_caller]
pub fn rewrites<E: Entity>(filter: &str, expected: &str) {
    assert_eq!(rewrite_filter::<E>(&with_ids(filter)).as_deref(), Ok(expected), "{filter}");
}

/// Takes the `^` out of `marked`, and checks that `run` refuses the filter there.
#[track_caller]
pub fn refuses<T: std::fmt::Debug>(
    run: impl Fn(&str) -> Result<T, encoded_id::odata::Error>,
    marked: &str,
    kind: ErrorKind,
) {
    let marked = with_ids(marked);
    let error = run(&marked.replace('^', "")).expect_err(&marked);
    assert_eq!(
        (error.kind(), Some(error.position())),
        (kind, marked.find('^')),
        "{marked}: {error}"
    );
    assert!(!format!("{error} {error:?}").contains("7654321"));
}

#[test]
fn ids_are_rewritten() {
    for (filter, expected) in [
        ("Id eq 'h1am9g' and Address/Id in ('II_vVw')", "SchemeId eq 42 and AddressId in (1)"),
        ("'<S1>'  NE\t$it/id", "1  NE\t$it/SchemeId"),
        ("not(((Id) eq ('<S1>')) Or Units gt 1)", "not(((SchemeId) eq (1)) Or Units gt 1)"),
        ("Id in ( '<S1>' , null,'<S2>' ) eq true", "SchemeId in ( 1 , null,2 ) eq true"),
        (r#"Id in ["<S1>","<S2>"]"#, "SchemeId in [1,2]"),
        ("Address/Id eq null or null ne Address", "AddressId eq null or null ne AddressId"),
        (
            "AddressId eq '<A1>' or Address eq '<A2>' or Owner eq '<C3>'",
            "AddressId eq 1 or AddressId eq 2 or OwnerId eq 3",
        ),
        ("Parent/Address/Landlord/Id eq '<C1>'", "Parent/Address/LandlordId eq 1"),
        ("Address/Model.Address/Id eq '<A1>'", "Address/Model.Address/AddressId eq 1"),
        ("Companies/any(c: c/Id eq '<C1>')", "Companies/any(c: c/CompanyId eq 1)"),
        (
            "Companies/all(c:c/Schemes/any(c:c/Id eq '<S1>' and Id ne '<S2>') or c/Id eq '<C3>')",
            "Companies/all(c:c/Schemes/any(c:c/SchemeId eq 1 and SchemeId ne 2) or c/CompanyId eq 3)",
        ),
        (
            "Companies/$count($filter=Id eq '<C1>' and $it/Id eq '<S2>') gt 0",
            "Companies/$count($filter=CompanyId eq 1 and $it/SchemeId eq 2) gt 0",
        ),
        (
            "Phases/any(p: p eq '<S1>') or '<S2>' in Phases",
            "PhaseIds/any(p: p eq 1) or 2 in PhaseIds",
        ),
        ("Phases/$filter($this ne '<S1>')/$count eq 1", "PhaseIds/$filter($this ne 1)/$count eq 1"),
        ("Data/any(SchemeId: $it/Id eq '<S1>')", "Data/any(SchemeId: $it/SchemeId eq 1)"),
        ("case(Id eq '<S1>':1,true:0) eq 1", "case(SchemeId eq 1:1,true:0) eq 1"),
    ] {
        rewrites::<Scheme>(filter, expected);
    }
}

#[test]
fn every_other_byte_stays() {
    for filter in [
        "Name eq 'Id eq ''h1am9g'''",
        "schemename eq 'é''' and Unknown/Id eq 5 and Data/Id gt 5",
        "Address/AddressLine eq @line and Companies/any() and Companies/$count gt -1",
        "Companies/$filter(isof($this,Model.Builder) and $this ne null)/$count gt 0",
        "Data/any(Id: Id eq 5) or cast(Units,Edm.String) eq '5'",
        "Created lt 2020-01-02T03:04:05.6+01:00 and -Units le -INF and At eq 12:30 and For eq duration'P1D'",
        "Model.Fn(a=1)(2)/Name eq 123e4567-e89b-12d3-a456-426614174000 and isof(Model.Special)",
    ] {
        rewrites::<Scheme>(filter, filter);
    }
}

#[test]
fn keys_are_written_as_literals_of_their_type() {
    entity!(Token: Uuid, name = "Token", format = "raw");
    entity!(Sealed: i32, name = "Scheme", format = "sealed", prefix = "sch", accept(format = "raw"));
    let _guard = ring(SECRET).enter();
    let hostile = id::<Foo>("x' or 'a' eq 'a");
    rewrites::<Foo>(&format!("id eq '{hostile}'"), "foo_key eq 'x'' or ''a'' eq ''a'");
    rewrites::<Foo>(
        r#"id in ["ZA"] or startswith(idPlaintext,'a/')"#,
        r#"foo_key in ["d"] or startswith(foo_key,'a/')"#,
    );
    rewrites::<Company>("CompanyType/CompanyTypeCode eq 'O''N'", "CompanyTypeId eq 'O''N'");
    rewrites::<Token>(
        &format!("id in ('{0}',{0})", Uuid::max()),
        &format!("id in ({0},{0})", Uuid::max()),
    );
    rewrites::<Sealed>("id in ('sch_HUe5s6mbIUF',7)", "id in (42,7)");
}

#[test]
fn both_fail_closed() {
    for (filter, kind) in [
        ("^Id gt '<S1>'", ErrorKind::KeyUse),
        ("startswith(^Id,'h')", ErrorKind::KeyUse),
        ("Id eq ^7654321", ErrorKind::KeyUse),
        ("SchemeId eq ^7654321", ErrorKind::KeyUse),
        ("^7654321 eq schemeid", ErrorKind::KeyUse),
        ("^AddressId gt 7654321", ErrorKind::KeyUse),
        ("Address/AddressId eq ^7654321", ErrorKind::KeyUse),
        ("Owner in ('<C1>',^7654321)", ErrorKind::KeyUse),
        ("Id eq ^Units", ErrorKind::KeyUse),
        ("Id eq ^Parent/Id", ErrorKind::KeyUse),
        ("tolower(^Id) eq 'x'", ErrorKind::KeyUse),
        ("^Id", ErrorKind::KeyUse),
        ("not ^Id", ErrorKind::KeyUse),
        ("Id eq ^'7654321'", ErrorKind::InvalidId),
        ("Id eq ^'h1am9g", ErrorKind::Syntax),
        ("Id eq 'h1am9g'^or true", ErrorKind::Syntax),
        ("Units eq 1 ^; drop table", ErrorKind::Syntax),
        ("(true^", ErrorKind::Syntax),
        ("^", ErrorKind::Syntax),
    ] {
        refuses(rewrite_filter::<Scheme>, filter, kind);
        refuses(|filter| filter_to_sql::<Scheme>(filter, Dialect::Sqlite), filter, kind);
    }
}

#[test]
fn no_corner_of_the_grammar_reaches_a_key() {
    for filter in [
        "Id eq ^@p",
        "Id in ^@p",
        "^Id add 0 eq 42",
        "-^Id eq 1",
        "not ^Id eq '<S1>'",
        "true eq true eq ^Id",
        "Id eq ^'<S1>' add 1",
        "^Id has 1",
        "42 in (^Id)",
        "[^Id] eq [42]",
        "cast(^Address/Id,Edm.String) eq '1'",
        r#"Data eq {"a":^Id}"#,
        r#"$it eq {^"SchemeId":42}"#,
        r#"Address eq {^"I\u0064":1}"#,
        r#"Address eq {^"@odata.id":"Addresses(1)"}"#,
        "contains(^@odata.id,'42')",
        "^Companies(1)/Name eq 'x'",
        "Companies/$filter(true)^(1)/Name eq 'x'",
        "Companies/^Id eq 1",
        "Companies/any(c: ^c/CompanyId gt 1)",
        "Companies/any(c: ^c eq 1)",
        "Companies/$filter(^Id lt 5)/$count gt 0",
        "Companies/$count($filter=^$this gt 5) gt 0",
        "Companies/$filter(^$this eq 5)/$count gt 0",
        "Companies/$filter(contains(cast(^$this,Edm.String),'5'))/$count gt 0",
        "Phases/$filter(isof(^$this,Edm.Byte))/$count gt 0",
        "Phases/any(p: ^p gt 1)",
        "^42 in Phases",
        "^PhaseIds/any(p: p eq 42)",
        "Model.Scheme/SchemeId eq ^42",
        "$this/SchemeId eq ^42",
        "Unknown/^CompanyId eq 1",
        "^Address.AddressId eq 1",
        "Unknown(^SchemeId=42)/Name eq 'x'",
        "Unknown/any(u: u/^AddressId eq 1)",
        "Data/$filter(^SchemeId eq 42)/$count gt 0",
        "Data/any(^SchemeId: Id eq '<S1>')",
        "Data/any(^phaseids: Phases/any())",
        "Phases/any(units: ^Units gt 5)",
    ] {
        refuses(rewrite_filter::<Scheme>, filter, ErrorKind::KeyUse);
    }
    refuses(rewrite_filter::<Scheme>, "^$root/Schemes(42)/Units eq Units", ErrorKind::Unsupported);
}

#[test]
fn sql_binds_values_and_quotes_names() {
    let filter = "Id eq 'h1am9g' and (SchemeName ne 'x''--' or Address eq null)";
    for (dialect, clause) in [
        (
            Dialect::Sqlite,
            "((`SchemeId` = ?) AND ((`SchemeName` IS NOT ?) OR (`AddressId` IS NULL)))",
        ),
        (
            Dialect::Postgres,
            r#"(("SchemeId" = $1::bigint) AND (("SchemeName" IS DISTINCT FROM $2) OR ("AddressId" IS NULL)))"#,
        ),
        (
            Dialect::MySql,
            "((`SchemeId` = ?) AND ((NOT (`SchemeName` <=> ?)) OR (`AddressId` IS NULL)))",
        ),
    ] {
        let sql = filter_to_sql::<Scheme>(filter, dialect).unwrap();
        assert_eq!(
            (sql.clause(), sql.values()),
            (clause, &[SqlValue::Integer(42), SqlValue::Text("x'--".into())][..])
        );
        assert!(!format!("{sql:?}").contains("42"));
    }

    let sql =
        filter_to_sql::<Foo>("idPlaintext eq 'this is an id with /'", Dialect::Sqlite).unwrap();
    assert_eq!(
        (sql.clause(), sql.values()),
        ("(`foo_key` = ?)", &[SqlValue::Text("this is an id with /".into())][..])
    );
}

#[test]
fn sql_quotes_a_column_with_quotes_in_it() {
    #[derive(Entity)]
    #[entity(pk = "id", name = "Odd")]
    struct Odd {
        #[entity(column = "a\"b`{0}")]
        id: i32,
    }
    let clause = |dialect| filter_to_sql::<Odd>("id eq null", dialect).unwrap().clause().to_owned();
    assert_eq!(clause(Dialect::Postgres), "(\"a\"\"b`{0}\" IS NULL)");
    assert_eq!(clause(Dialect::MySql), "(`a\"b``{0}` IS NULL)");
}

#[test]
fn sql_refuses_the_rest() {
    for (filter, kind) in [
        ("^Nope eq 1", ErrorKind::UnknownField),
        ("^PasswordHash eq 'x'", ErrorKind::UnknownField),
        ("^Colour eq 'red'", ErrorKind::UnknownField),
        ("Units eq ^'1'", ErrorKind::TypeMismatch),
        ("contains(^Units,'1')", ErrorKind::TypeMismatch),
        ("^SchemeName", ErrorKind::TypeMismatch),
        ("Created eq ^2021-02-29", ErrorKind::Syntax),
        ("Created eq ^9999-12-31T23:59:59-01:00", ErrorKind::Syntax),
        ("Units eq ^1e999", ErrorKind::Syntax),
        ("^Units add 1 eq 2", ErrorKind::Unsupported),
        ("^year(Created) eq 2", ErrorKind::Unsupported),
        ("Address/^AddressLine eq 'x'", ErrorKind::Unsupported),
        ("Address/^Landlord/Id eq null", ErrorKind::Unsupported),
        ("Companies/^any()", ErrorKind::Unsupported),
        ("Units eq ^@p", ErrorKind::Unsupported),
        ("Units in (^Units)", ErrorKind::Unsupported),
        ("(^Units gt 1) ge (Units gt 2)", ErrorKind::Unsupported),
        ("SchemeName eq ^'\0'", ErrorKind::Unsupported),
    ] {
        refuses(|filter| filter_to_sql::<Scheme>(filter, Dialect::Postgres), filter, kind);
    }
}

#[test]
fn a_function_without_sql_is_named() {
    let message =
        |filter: &str| filter_to_sql::<Scheme>(filter, Dialect::Sqlite).unwrap_err().to_string();
    for (filter, name) in [
        ("trim(SchemeName) eq 'x'", "trim"),
        ("Units gt round(1.5)", "round"),
        ("contains(concat(SchemeName,'a'),'b')", "concat"),
        ("matchesPattern(SchemeName,'a')", "matchesPattern"),
        ("substringof('a',SchemeName)", "substringof"),
        ("Model.Fn(a=1) eq 1", "Model.Fn"),
    ] {
        assert!(
            message(filter).ends_with(&format!("the function `{name}` is not supported")),
            "{filter}"
        );
    }
    assert!(message(&("f".repeat(60_000) + "(1)")).len() < 200);
}

#[test]
fn limits() {
    fn outcome(filter: &str) -> Option<ErrorKind> {
        let rewritten = rewrite_filter::<Scheme>(filter).err().map(|error| error.kind());
        assert_eq!(
            filter_to_sql::<Scheme>(filter, Dialect::Sqlite).err().map(|error| error.kind()),
            rewritten
        );
        rewritten
    }
    let nested =
        |open: &str, levels, close: &str| open.repeat(levels) + "true" + &close.repeat(levels);
    for (open, close) in
        [("(", ")"), ("not ", ""), ("not (", ")"), ("true or true and (", ") eq true")]
    {
        assert_eq!(outcome(&nested(open, 64, close)), None, "{open}");
        assert_eq!(outcome(&nested(open, 65, close)), Some(ErrorKind::Limit), "{open}");
    }
    for open in ["(", "[", "-", "not ", "{\"a\":", "a/any(a:", "trim(", "a in ("] {
        assert_eq!(outcome(&open.repeat(5_000)), Some(ErrorKind::Limit), "{open}");
    }

    let padded = |len: usize| format!("SchemeName eq '{}'", "x".repeat(len - 16));
    assert_eq!(
        (outcome(&padded(65_536)), outcome(&padded(65_537))),
        (None, Some(ErrorKind::Limit))
    );
    assert_eq!(outcome(&["Id eq 'h1am9g'"; 3_500].join(" or ")), None);
    assert!(rewrite_filter::<Scheme>(&["1"; 10_000].join(" add ")).is_ok());
    assert!(rewrite_filter::<Scheme>(&(["Parent"; 9_000].join("/") + "/Units eq 1")).is_ok());
}

#[test]
fn keys_in_urls() {
    entity!(Code: String, name = "Code", format = "raw");
    for text in ["h1am9g", "('h1am9g')", "(Id='h1am9g')", "(id='h1am9g==')"] {
        assert_eq!(parse_key::<Scheme>(text), Ok(id(42)));
    }
    assert_eq!(parse_key::<Code>("('O''N=)')"), Ok(id("O'N=)")));
    for (text, kind) in [
        ("^7654321", ErrorKind::InvalidId),
        ("(^7654321)", ErrorKind::KeyUse),
        ("(^SchemeId='h1am9g')", ErrorKind::Syntax),
        ("('h1am9g'^", ErrorKind::Syntax),
        ("('h1am9g')^x", ErrorKind::Syntax),
        ("(^null)", ErrorKind::Syntax),
    ] {
        refuses(parse_key::<Scheme>, text, kind);
    }
}

#[test]
fn a_name_may_hold_combining_marks() {
    #[derive(Entity, serde::Serialize)]
    #[entity(pk = "id", name = "Thai")]
    struct Thai {
        id: encoded_id::Id<Self>,
        #[serde(rename = "ชื่อ")]
        name: String,
    }
    let sql = filter_to_sql::<Thai>("ชื่อ eq 'a'", Dialect::MySql).unwrap();
    assert_eq!(sql.clause(), "(`name` = ?)");
    let others = "क्षेत्र eq 1 or Cafe\u{301} eq 2 or نام\u{200c}ها eq 3";
    rewrites::<Thai>(others, others);
}

/// This is how npm `odata-query` writes every lambda.
#[test]
fn a_variable_may_be_named_after_its_list() {
    rewrites::<Company>(
        "Schemes/any(schemes:schemes/Units eq 1 or schemes/Id eq '<S1>')",
        "Schemes/any(schemes:schemes/Units eq 1 or schemes/SchemeId eq 1)",
    );
    rewrites::<Scheme>("Phases/any(phases:phases eq '<S1>')", "PhaseIds/any(phases:phases eq 1)");
}
