//! What `encoded-id sql` writes, on PostgreSQL.

use std::process::Command;

use encoded_id_tests::{XOR, XOR_WIDE, entity, id, rows};
use sqlx::{AssertSqlSafe, Connection, PgConnection};

entity!(Awkward: i64, name = "O'Neil\\ $function$; -- names 😀");

#[tokio::test]
#[ignore = "needs ENCODED_ID_POSTGRES, and the command's path in ENCODED_ID_CLI"]
async fn the_functions_agree_with_the_vectors_and_use_an_index() {
    let narrow = rows(XOR).into_iter().map(|[name, key, _, padded]| [name, key, padded]);
    let awkward = format!("{}==", id::<Awkward>(7));
    let vectors: Vec<_> = narrow
        .chain(rows(XOR_WIDE))
        .chain([[<Awkward as encoded_id::Entity>::NAME, "7", &awkward]])
        .collect();
    let mut command = Command::new(crate::env("ENCODED_ID_CLI"));
    let script = command
        .args(["sql", "--dialect", "postgres"])
        .args(vectors.iter().map(|[name, ..]| name))
        .output()
        .unwrap();
    let mut db = PgConnection::connect(&crate::postgres_url()).await.unwrap();
    sqlx::raw_sql(AssertSqlSafe(String::from_utf8(script.stdout).unwrap()))
        .execute(&mut db)
        .await
        .unwrap();

    for [name, key, padded] in vectors {
        let (key, bare) = (key.parse::<i64>().unwrap(), padded.trim_end_matches('='));
        let query = sqlx::query_as(
            "SELECT encode_id($1, $2), encode_id($1, $2, true), decode_id($1, $3), decode_id($1, $4)",
        );
        let found: (String, String, i64, i64) =
            query.bind(name).bind(key).bind(bare).bind(padded).fetch_one(&mut db).await.unwrap();
        assert_eq!(found, (bare.into(), padded.into(), key, key));
    }

    let huge = "A".repeat(1 << 20);
    // The last is the wide spelling of 42.
    let malformed = [
        "",
        "42",
        "h1am9",
        "h1am9h",
        "h1am9g=",
        "h1am9g ",
        "h1am9g\n",
        "h1am9g%3D%3D",
        "II/vVw",
        "é",
        &huge,
        "2fV6uYdWpvY",
    ];
    for (name, text, code) in malformed
        .map(|text| ("Scheme", text, "22P02"))
        .into_iter()
        .chain([("Sheme", "h1am9g", "22023")])
    {
        let error = sqlx::query("SELECT decode_id($1, $2)")
            .bind(name)
            .bind(text)
            .execute(&mut db)
            .await
            .unwrap_err();
        assert_eq!(error.as_database_error().unwrap().code().unwrap(), code);
    }

    let table = "
        CREATE TEMPORARY TABLE lookup (scheme_id integer PRIMARY KEY, id text GENERATED ALWAYS AS (encode_id('Scheme', scheme_id)) STORED);
        CREATE INDEX ON lookup (decode_id('Scheme', id));
        INSERT INTO lookup SELECT generate_series(1, 10000);
        ANALYZE lookup";
    sqlx::raw_sql(table).execute(&mut db).await.unwrap();
    let lookup = "SELECT id FROM lookup WHERE scheme_id = decode_id('Scheme', 'h1am9g')";
    assert_eq!(sqlx::query_scalar::<_, String>(lookup).fetch_one(&mut db).await.unwrap(), "h1am9g");
    let plan: String = sqlx::query_scalar(AssertSqlSafe(format!("EXPLAIN {lookup}")))
        .fetch_one(&mut db)
        .await
        .unwrap();
    assert!(plan.starts_with("Index Scan using lookup_pkey"), "{plan}");
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_POSTGRES and ENCODED_ID_CLI"]
async fn from_a_lock() {
    encoded_id_tests::entity!(Company: i32, name = "Company", padded);
    encoded_id_tests::entity!(Firm: i32, name = "Firm");
    let mut command = Command::new(crate::env("ENCODED_ID_CLI"));
    let output =
        command.args(["sql", "--dialect=postgres", "--lock=../vectors/v1.lock"]).output().unwrap();
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains(r#"left out: "Scheme", which is `sealed`"#)
    );

    let mut db = PgConnection::connect(&crate::postgres_url()).await.unwrap();
    let functions = String::from_utf8(output.stdout).unwrap();
    let script =
        format!("CREATE SCHEMA IF NOT EXISTS locked; SET search_path = locked;\n{functions}");
    sqlx::raw_sql(AssertSqlSafe(script)).execute(&mut db).await.unwrap();
    let mut select = async |call: String| {
        let query = AssertSqlSafe(format!("SELECT {call}::text"));
        sqlx::query_scalar::<_, String>(query).fetch_one(&mut db).await.ok()
    };

    let id = encoded_id_tests::id::<Company>;
    assert_eq!(select("encode_id('Company', 7)".into()).await, Some(id(7).to_string()));
    assert_eq!(select("encode_id('Company', 16777216)".into()).await, None);
    assert_eq!(select("encode_id('Scheme', 7)".into()).await, None);
    for (text, key) in [
        (id(7).to_string(), Some("7")),
        (encoded_id_tests::id::<Firm>(7).to_string(), Some("7")),
        ("7".into(), Some("7")),
        (id(1 << 24).to_string(), None),
        ("16777216".into(), None),
        ("07".into(), None),
    ] {
        assert_eq!(
            select(format!("decode_id('Company', '{text}')")).await.as_deref(),
            key,
            "{text}"
        );
    }
}
