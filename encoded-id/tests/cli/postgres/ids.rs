//! The functions convert as the command does.

use std::collections::BTreeMap;

use super::database::{Database, script};
use super::{COMPANY, DOCUMENT, NEW_SECRET, SCHEME};
use crate::locks::Lock;
use crate::{SECRET, UUID, run};

/// Checks that each key seals as its id, and that the id opens as the key.
#[track_caller]
fn assert_converts(database: &Database, name: &str, pairs: &[(&str, &str)]) {
    let (open, ty) =
        if pairs[0].0.len() == UUID.len() { ("open_uuid", "uuid") } else { ("open_id", "bigint") };
    let rows: Vec<_> = pairs.iter().map(|(key, id)| format!("('{key}', '{id}')")).collect();
    let name = name.replace('\'', "''");
    let found = database.analyst.run(&format!(
        "SELECT {open}('{name}', id), seal_id('{name}', key::{ty}), seal_id('{name}', key)
        FROM (VALUES {}) AS pairs (key, id)",
        rows.join(", ")
    ));
    let expected: Vec<_> = pairs.iter().map(|(key, id)| format!("{key}|{id}|{id}")).collect();
    assert_eq!(found.lines().collect::<Vec<_>>(), expected, "{name}");
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn the_vectors() {
    let files = ["sealed", "sealed-spellings"]
        .map(|file| std::fs::read_to_string(format!("../tests/vectors/{file}.tsv")).unwrap());
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for line in files.iter().flat_map(|file| file.lines().skip(1)) {
        let [secret, name, key, bodies @ ..] = &line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let ty = if key.len() == UUID.len() { "Uuid" } else { "i64" };
        for (body, options) in bodies.iter().zip(["", ", caseless"]) {
            groups
                .entry((*secret, *name, ty, options))
                .or_default()
                .push((*key, format!("x_{body}")));
        }
    }
    assert_eq!(groups.len(), 24);
    let database = Database::with("sealed_vectors", &Lock::new("sql-vectors", &[SCHEME]), SECRET);
    for ((secret, name, ty, options), pairs) in groups {
        let entity =
            format!(r#"name = "{name}", format = "sealed", prefix = "x", key = "{ty}"{options}"#);
        let lock = Lock::new("sql-vectors", &[entity]);
        database.owner.run(&script(&lock, &["--sealed", "--secrets"], secret));
        let pairs: Vec<_> = pairs.iter().map(|(key, id)| (*key, id.as_str())).collect();
        assert_converts(&database, name, &pairs);
    }
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn seeded_keys_and_an_awkward_name() {
    let kinds = [("i64", ""), ("i64", ", caseless"), ("Uuid", ""), ("Uuid", ", caseless")];
    let name = |index| format!("O'Neil\\ $function$ {{emitted}}; -- read 😀 {index}");
    let entity = |(index, (ty, options))| {
        let name = name(index).replace('\\', "\\\\");
        format!(r#"name = "{name}", format = "sealed", prefix = "p{index}", key = "{ty}"{options}"#)
    };
    let lock =
        Lock::new("sql-seeded", &kinds.into_iter().enumerate().map(entity).collect::<Vec<_>>());
    let database = Database::with("sealed_seeded", &lock, SECRET);
    let mut random = fastrand::Rng::with_seed(33);
    for (index, (ty, _)) in kinds.into_iter().enumerate() {
        let key = |_| match ty {
            "Uuid" => uuid::Uuid::from_u128(random.u128(..) >> (random.u32(..8) * 16)).to_string(),
            _ => (random.i64(..) >> random.u32(..64)).to_string(),
        };
        let keys: Vec<_> = (0..2500).map(key).collect();
        let (_, ids, _) = lock.pipe(&["encode", &name(index)], keys.join("\n"));
        let pairs: Vec<_> = keys.iter().map(String::as_str).zip(ids.lines()).collect();
        assert_eq!(pairs.len(), keys.len());
        assert_converts(&database, &name(index), &pairs);
    }
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn older_forms_and_limits_are_read_as_the_command_reads_them() {
    let entities = [
        r#"name = "Order", format = "sealed", prefix = "ord", caseless, key = "i64", max_key = 5000000000
        name = "Purchase", format = "sealed", prefix = "pur", max_key = 100
        name = "Order", format = "xor", max_key = 1000
        name = "Order", format = "raw", max_key = 50
        name = "Order", format = "raw", template = "gid://é/Order/{}'""#,
        r#"name = "Small", format = "sealed", prefix = "sm", key = "i16""#,
        r#"name = "Unsigned", format = "sealed", prefix = "un", key = "u32""#,
        r#"name = "Signed", format = "xor", key = "i64"
        name = "Signed", format = "sealed", prefix = "si""#,
    ];
    let lock = Lock::new("sql-forms", &entities);
    let database = Database::with("sealed_forms", &lock, &format!("{NEW_SECRET},{SECRET}"));
    let keys = "-9223372036854775808 -2147483649 -2147483648 -32769 -1 0 50 51 100 101 1000 1001 \
        32767 32768 2147483647 2147483648 4294967295 4294967296 5000000000 5000000001";
    let spellings = [
        "Order --format sealed --prefix ord --caseless",
        "Order --format sealed --prefix ord",
        "Purchase --format sealed --prefix pur",
        "Order --no-lock",
        "Order --padded",
        "Order --format raw --key i64",
        "Order --format raw --key i64 --template gid://é/Order/{}'",
        "Small --format sealed --prefix sm",
        "Unsigned --format sealed --prefix un",
        "Signed --no-lock",
        "Signed --format sealed --prefix si",
    ];
    let ids = spellings.map(|flags| run(&format!("encode {flags} {keys}"))).join("\n");
    let ids = format!("{ids}\n{}\n050\n-0\n+1\ngid://é/Order/'", ids.to_ascii_uppercase());
    let rows: Vec<_> = ids.lines().map(|id| format!("('{}')", id.replace('\'', "''"))).collect();
    for name in ["Order", "Small", "Unsigned", "Signed"] {
        let found = database.analyst.run(&format!(
            "CREATE FUNCTION pg_temp.try(id text) RETURNS bigint LANGUAGE plpgsql AS $$ BEGIN
                RETURN open_id('{name}', id);
            EXCEPTION WHEN invalid_text_representation THEN RETURN NULL; END $$;
            SELECT pg_temp.try(id) FROM (VALUES {}) AS ids (id)",
            rows.join(", ")
        ));
        let (_, expected, _) = lock.pipe(&["decode", name], &ids);
        assert!(expected.split_whitespace().count() >= 8, "{name}");
        assert_eq!(found, expected.trim_end(), "{name}");
    }
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn null_gives_null_and_an_error_names_its_cause_but_no_key() {
    let entities = [
        &format!("{SCHEME}, max_key = 7654320"),
        &format!("{DOCUMENT}\nname = \"Document\", format = \"raw\""),
        r#"name = "Huge", format = "sealed", prefix = "hu", key = "u64""#,
        COMPANY,
    ];
    let lock = Lock::new("sql-errors", &entities);
    let Database { analyst, .. } = Database::with("sealed_errors", &lock, SECRET);
    let nulls = "SELECT seal_id('Scheme', NULL), seal_id(NULL, 1), open_id('Scheme', NULL), open_uuid('Document', NULL)";
    assert_eq!(analyst.run(nulls), "|||");
    let bare = format!("SELECT open_uuid('Document', '{}')", UUID.to_uppercase());
    assert_eq!(analyst.run(&bare), UUID);

    let past_limit = run("encode Scheme 7654321 --format sealed --prefix sch");
    let huge = lock.id("Huge", "18446744073707654321");
    for (call, error) in [
        ("open_id('Scheme', 'sch_HUe5s6mbIUG')", "22P02: invalid Scheme id"),
        ("open_id('Scheme', 'sch_HUe5s6mbIUF ')", "22P02: invalid Scheme id"),
        ("open_id('Scheme', 'sch_zzzzzzzzzzz')", "22P02: invalid Scheme id"),
        ("open_id('Scheme', 'sch_HUe5s6mbIé')", "22P02: invalid Scheme id"),
        ("open_id('Scheme', '')", "22P02: invalid Scheme id"),
        ("open_id('Scheme', 'sch_' || repeat('a', 9999999))", "22P02: invalid Scheme id"),
        (&format!("open_id('Scheme', '{past_limit}')"), "22P02: invalid Scheme id"),
        ("open_uuid('Document', 'doc_' || repeat('1', 27))", "22P02: invalid Document id"),
        (&format!("open_id('Huge', '{huge}')"), "22P02: invalid Huge id"),
        ("seal_id('Huge', '9223372036857654321')", "22P02: no Huge id: the key is not a bigint"),
        ("seal_id('Scheme', 7654321)", "22003: no Scheme id: the key is out of range"),
        ("seal_id('Scheme', ' 7654321')", "22P02: no Scheme id: the key is not a bigint"),
        ("seal_id('Document', '7654321')", "22P02: no Document id: the key is not a UUID"),
        ("seal_id('Document', 7654321)", "22023: unknown entity 'Document'"),
        ("seal_id('Company', 7654321)", "22023: unknown entity 'Company'"),
        ("open_id('Document', 'doc')", "22023: unknown entity 'Document'"),
        ("open_uuid('Scheme', 'sch')", "22023: unknown entity 'Scheme'"),
    ] {
        let found = analyst.error(&format!("SELECT {call}"));
        assert!(found.starts_with(error) && !found.contains("7654321"), "{call}: {found}");
    }
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn a_lookup_uses_the_primary_key() {
    let lock = Lock::new("sql-index", &[SCHEME, DOCUMENT]);
    let Database { owner, .. } = Database::with("sealed_index", &lock, SECRET);
    for (table, key, call, id) in [
        ("schemes", "n", "open_id('Scheme', $1)", lock.id("Scheme", "42")),
        ("documents", "md5(n::text)::uuid", "open_uuid('Document', $1)", lock.id("Document", UUID)),
    ] {
        owner.run(&format!(
            "CREATE TABLE {table} AS SELECT {key} AS id FROM generate_series(1, 10000) AS n;
            ALTER TABLE {table} ADD PRIMARY KEY (id); ANALYZE {table}"
        ));
        for mode in ["force_custom_plan", "force_generic_plan"] {
            let plan = owner.run(&format!(
                "SET plan_cache_mode = {mode}; PREPARE lookup AS SELECT * FROM {table} WHERE id = {call};
                EXPLAIN EXECUTE lookup('{id}')"
            ));
            assert!(
                plan.contains(&format!("using {table}_pkey")) && plan.contains("Index Cond"),
                "{plan}"
            );
        }
    }
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn a_collation_that_ignores_case_changes_nothing() {
    let lock = Lock::new("sql-collation", &[SCHEME]);
    let Database { owner, .. } = Database::with("sealed_collation", &lock, SECRET);
    owner.run("CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level2', deterministic = false)");
    let calls = "SELECT open_id('Scheme', 'sch_HUe5s6mbIUF' COLLATE loose), seal_id('Scheme', '42' COLLATE loose)";
    assert_eq!(owner.run(calls), "42|sch_HUe5s6mbIUF");
    assert!(
        owner
            .error("SELECT open_id('Scheme', 'SCH_HUe5s6mbIUF' COLLATE loose)")
            .starts_with("22P02")
    );
}
