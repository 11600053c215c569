//! Who can call the functions, and where the secrets go.

use std::{env, fs, thread};

use super::database::{Database, GRANT, script};
use super::{COMPANY, DOCUMENT, NEW_SECRET, SCHEME};
use crate::locks::Lock;
use crate::{SECRET, UUID};

const OPEN: &str = "SELECT public.open_id('Scheme', 'sch_HUe5s6mbIUF');";
const SEAL: &str = "SELECT public.seal_id('Scheme', 42);";
const DENIED: &str = "42501: permission denied";

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn nobody_can_call_without_a_grant_and_no_grant_shows_the_secrets() {
    let lock = Lock::new("sql-grants", &[SCHEME, DOCUMENT]);
    let Database { owner, analyst, superuser } = Database::new("sealed_grants");
    // As Supabase does for the roles of its API.
    for kind in ["FUNCTIONS", "TABLES", "SCHEMAS"] {
        owner.run(&format!(
            "ALTER DEFAULT PRIVILEGES GRANT ALL ON {kind} TO PUBLIC, {}",
            analyst.role
        ));
    }
    let both = script(&lock, &["--sealed", "--secrets"], SECRET);
    owner.run(&both);
    let others = format!(
        "SELECT open_uuid('Document', ''); SELECT seal_id('Scheme', '1'); SELECT seal_id('Document', uuid '{UUID}');"
    );
    let errors = analyst.error(&[OPEN, SEAL, &others].concat());
    assert_eq!(errors.matches(DENIED).count(), 5, "{errors}");

    owner.run(&format!("{GRANT} {}", analyst.role));
    owner.run(&both);
    assert_eq!(analyst.run(OPEN), "42");
    let reads = "TABLE encoded_id_private.secrets; SELECT encoded_id_private.digits(true);";
    assert_eq!(analyst.error(reads).matches(DENIED).count(), 2);

    superuser.run(&format!("GRANT pg_read_all_data TO {}; ANALYZE", analyst.role));
    let reads = "TABLE encoded_id_private.secrets;
        SELECT 1 FROM pg_statistic WHERE starelid = 'encoded_id_private.secrets'::regclass AND staattnum = 3";
    assert_eq!(analyst.run(reads), "");
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES with pg_stat_statements, and its log in ENCODED_ID_POSTGRES_LOG"]
fn no_secret_is_in_a_log_a_statistic_a_source_or_a_message() {
    // No other test has this one.
    let secret = "5ec2e75ec2e75ec2e75ec2e75ec2e733";
    let lock = Lock::new("sql-logs", &[SCHEME]);
    let Database { owner, analyst, superuser } = Database::new("sealed_logs");
    superuser.run(
        "CREATE EXTENSION pg_stat_statements;
        ALTER DATABASE sealed_logs SET log_statement = 'all';
        ALTER DATABASE sealed_logs SET pg_stat_statements.track = 'all';
        ALTER DATABASE sealed_logs SET session_preload_libraries = auto_explain;
        ALTER DATABASE sealed_logs SET auto_explain.log_min_duration = 0;
        ALTER DATABASE sealed_logs SET auto_explain.log_nested_statements = on;
        ALTER DATABASE sealed_logs SET auto_explain.log_verbose = on;",
    );
    let secrets = script(&lock, &["--secrets"], secret);
    owner.run(&script(&lock, &["--sealed"], secret));
    owner.run(&format!("{secrets}{GRANT} {}", analyst.role));

    // Any role may set these, and a plan shows the bytes of each constant in decimal.
    let (_, rows, plans) = analyst.psql(
        "SET debug_print_plan = on; SET debug_pretty_print = off; SET client_min_messages = log;
        SET plan_cache_mode = force_custom_plan;
        SELECT open_id('Scheme', seal_id('Scheme', 42)); SELECT open_id('Scheme', 'sch_HUe5s6mbIUF');",
    );
    assert_eq!(rows, "42\n");
    assert!(plans.contains(":constvalue") && plans.contains("invalid Scheme id"));

    // A role that cannot load them tries to, and psql goes on, as it does with pasted text.
    let (_, _, refusals) = analyst.psql(&secrets.replace("\\set ON_ERROR_STOP on", ""));
    assert!(refusals.contains(DENIED), "{refusals}");

    let stored = superuser.run(
        "SELECT query FROM pg_stat_statements;
        SELECT pg_get_functiondef(oid) FROM pg_proc WHERE oid >= 16384",
    );
    let log = fs::read(env::var("ENCODED_ID_POSTGRES_LOG").unwrap()).unwrap();
    let log = String::from_utf8_lossy(&log).into_owned();
    assert!([&stored, &log].iter().all(|text| text.contains("COPY encoded_id_private.secrets")));
    for text in [plans, refusals, stored, log] {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        for spelling in ["5ec2e75e", "94 -62 -25 94", "94 194 231 94"] {
            assert!(!text.contains(spelling), "{spelling}");
        }
    }
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn secrets_replaces_the_keyring_whole_or_not_at_all() {
    let lock = Lock::new("sql-rotation", &[SCHEME]);
    let Database { owner, superuser, .. } = Database::new("sealed_rotation");
    // Change data capture publishes every table.
    superuser.run("SET client_min_messages = error; CREATE PUBLICATION everything FOR ALL TABLES");
    let load = |secrets: &str| script(&lock, &["--secrets"], secrets);
    owner.run(&load(SECRET).repeat(2));
    owner.run(&script(&lock, &["--sealed"], SECRET).repeat(2));
    assert_eq!(owner.run(SEAL), "sch_HUe5s6mbIUF");

    owner.run(load(NEW_SECRET).strip_suffix("COMMIT;\n").unwrap());
    assert_eq!(owner.run(SEAL), "sch_HUe5s6mbIUF");

    owner.run(&load(&format!(" {} , {SECRET}\n", NEW_SECRET.to_uppercase())));
    assert_eq!(owner.run(OPEN), "42");
    let rotated = owner.run(SEAL);
    assert_ne!(rotated, "sch_HUe5s6mbIUF");
    owner.run(&load(NEW_SECRET));
    assert_eq!(owner.run(SEAL), rotated);
    assert!(owner.error(OPEN).starts_with("22P02"));

    for (change, error) in [
        (
            "UPDATE encoded_id_private.secrets SET secret = substr(secret, 2)",
            "55000: a secret of the keyring is not 16 bytes",
        ),
        ("DELETE FROM encoded_id_private.secrets", "55000: the database has no secrets"),
    ] {
        owner.run(change);
        assert!([OPEN, SEAL].iter().all(|call| owner.error(call).starts_with(error)), "{change}");
    }
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn no_search_path_is_needed_and_none_redirects_a_call() {
    let lock = Lock::new("sql-search-path", &[SCHEME, COMPANY]);
    let Database { owner, analyst, superuser } = Database::new("sealed_search_path");
    owner.run(r#"CREATE SCHEMA "My extensions"; CREATE EXTENSION pgcrypto SCHEMA "My extensions""#);
    owner.run(&format!(
        "SET search_path = '';\n{}",
        script(&lock, &["--sealed", "--secrets"], SECRET)
    ));
    owner.run(&format!(
        "{GRANT} {0}; CREATE SCHEMA mine; GRANT ALL ON SCHEMA mine TO {0}",
        analyst.role
    ));
    superuser.run("ALTER EXTENSION pgcrypto SET SCHEMA public");
    let shadows = "
        CREATE FUNCTION mine.encrypt(bytea, bytea, text) RETURNS bytea RETURN $2;
        CREATE FUNCTION mine.int8send(bigint) RETURNS bytea RETURN bytea '';
        CREATE FUNCTION mine.wrong(integer, integer) RETURNS boolean RETURN true;
        CREATE OPERATOR mine.> (FUNCTION = mine.wrong, LEFTARG = integer, RIGHTARG = integer);
        CREATE TEMPORARY TABLE secrets (); CREATE TEMPORARY TABLE bytea ();
        SET search_path = pg_temp, mine, pg_catalog;";
    for setup in ["SET search_path = '';", shadows] {
        assert_eq!(analyst.run(&[setup, OPEN, SEAL].concat()), "42\nsch_HUe5s6mbIUF");
    }

    // Another schema has another lock's entities.
    let other = script(&Lock::new("sql-other-schema", &[DOCUMENT]), &["--sealed"], SECRET);
    owner.run(&format!("SET search_path = mine;\n{other}"));
    assert_eq!(owner.run(OPEN), "42");
    assert!(owner.error("SELECT mine.seal_id('Scheme', 42)").starts_with("22023"));
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn the_scripts_call_no_other_roles_function_and_can_run_at_the_same_time() {
    let lock = Lock::new("sql-install", &[SCHEME, COMPANY]);
    let Database { owner, analyst, superuser } = Database::new("sealed_install");
    // Before PostgreSQL 15, every role may.
    superuser.run("GRANT CREATE ON SCHEMA public TO PUBLIC");
    for arguments in ["regnamespace", "regprocedure", "name", "text", "text, text"] {
        analyst.run(&format!(
            "CREATE FUNCTION format(text, {arguments}) RETURNS text RETURN 1 / (random() * 0)"
        ));
    }
    owner.run("ALTER DATABASE sealed_install SET default_transaction_isolation = serializable");
    let scripts = ["--sealed", "--secrets"].map(|flag| script(&lock, &[flag], SECRET));
    thread::scope(|scope| {
        for script in scripts.iter().cycle().take(6) {
            scope.spawn(|| owner.run(script));
        }
    });
    assert_eq!(owner.run(OPEN), "42");
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn a_migration_tool_can_go_on_in_its_own_transaction() {
    let script = script(&Lock::new("sql-migration", &[SCHEME]), &["--sealed"], SECRET);
    let migration =
        script.replace("BEGIN ISOLATION LEVEL READ COMMITTED;", "").replace("COMMIT;", "");
    let schemas = Database::new("sealed_migration").owner.run(&format!(
        "BEGIN; CREATE SCHEMA app; SET LOCAL search_path = app; {migration}{migration}
        SELECT current_schema(), pronamespace::regnamespace FROM pg_proc WHERE proname = 'open_id';
        ROLLBACK; SELECT count(*) FROM pg_proc WHERE proname = 'open_id'"
    ));
    assert_eq!(schemas, "app|app\n0");
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn a_dump_restores_with_or_without_the_secrets() {
    let lock = Lock::new("sql-dump", &[SCHEME, COMPANY]);
    let Database { owner, .. } = Database::new("sealed_dump");
    owner.run(&script(&lock, &["--sealed", "--secrets"], SECRET));
    owner.run(
        "CREATE TABLE schemes AS SELECT 42 AS id;
        CREATE VIEW links AS SELECT seal_id('Scheme', id), encode_id('Company', id) FROM schemes",
    );
    let links = owner.run("TABLE links");
    for (flags, has_secrets) in [
        (&["--no-owner"][..], true),
        (&["--no-owner", "--exclude-table-data=encoded_id_private.secrets"], false),
    ] {
        let dump = owner.dump(flags);
        assert_eq!(dump.contains(SECRET), has_secrets);
        let copy = Database::new("sealed_restored");
        copy.owner.run(&dump);
        if !has_secrets {
            assert!(copy.owner.error("TABLE links").starts_with("55000"));
            copy.owner.run(&script(&lock, &["--secrets"], SECRET));
        }
        assert_eq!(copy.owner.run("TABLE links"), links);
        assert!(copy.analyst.error(OPEN).starts_with(DENIED));
    }
}

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn the_manuals_grant_and_queries_work() {
    let page = include_str!("../../../../docs/cli.md");
    let section = page.split_once("## Sealed ids in SQL").unwrap().1;
    let blocks = section.split("```sql").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let [grant, queries] = blocks.collect::<Vec<_>>()[..] else { panic!("expected two blocks") };
    let Database { owner, analyst, .. } = Database::new("sealed_manual");
    owner.run(&script(&Lock::new("sql-manual", &[SCHEME]), &["--sealed", "--secrets"], SECRET));
    owner.run("CREATE TABLE schemes AS SELECT 42 AS scheme_id; GRANT SELECT ON schemes TO PUBLIC");
    owner.run(&grant.replace("support", &analyst.role));
    assert_eq!(analyst.run(queries), "42\nsch_HUe5s6mbIUF");
}
