//! A database of its own for each test, reached through psql.

use std::env;
use std::process::{Command, Stdio};

use crate::finish;
use crate::locks::Lock;

pub const GRANT: &str = "GRANT EXECUTE ON FUNCTION open_id, open_uuid, \
    seal_id(text, bigint), seal_id(text, uuid), seal_id(text, text) TO";

/// A role's way into a database.
pub struct Login {
    pub role: String,
    url: String,
}

pub struct Database {
    /// No superuser, as on a managed server.
    pub owner: Login,
    /// Has no grants at first.
    pub analyst: Login,
    pub superuser: Login,
}

impl Database {
    pub fn new(name: &str) -> Self {
        let url = env::var("ENCODED_ID_POSTGRES").expect("ENCODED_ID_POSTGRES");
        let login = |role: String| Login { url: format!("{url}?dbname={name}&user={role}"), role };
        let [owner, analyst] = ["owner", "analyst"].map(|role| login(format!("{name}_{role}")));
        let superuser = Login { url: format!("{url}?dbname={name}"), role: String::new() };
        Login { url, role: String::new() }.run(&format!(
            "SET client_min_messages = warning;
            DROP DATABASE IF EXISTS {name}; DROP ROLE IF EXISTS {0}, {1};
            CREATE ROLE {0} LOGIN; CREATE ROLE {1} LOGIN; CREATE DATABASE {name} OWNER {0};",
            owner.role, analyst.role
        ));
        Self { owner, analyst, superuser }
    }

    /// Has the lock's functions and these secrets, and the analyst may call the functions.
    pub fn with(name: &str, lock: &Lock, secrets: &str) -> Self {
        let database = Self::new(name);
        database.owner.run(&script(lock, &["--sealed", "--secrets"], secrets));
        database.owner.run(&format!("{GRANT} {}", database.analyst.role));
        database
    }
}

#[track_caller]
pub fn script(lock: &Lock, flags: &[&str], secrets: &str) -> String {
    let mut command = lock.command(&[&["sql", "--dialect=postgres"], flags].concat());
    let (status, script, errors) =
        finish(command.env("ENCODED_ID_KEYS", secrets).spawn().unwrap(), b"");
    assert_eq!(status, 0, "{errors}");
    script
}

impl Login {
    /// The exit status, standard output and standard error of one of PostgreSQL's programs.
    fn client(&self, program: &str, args: &[&str], input: &str) -> (i32, String, String) {
        let mut command = Command::new(program);
        command.args(args).arg(&self.url).env("PGCLIENTENCODING", "UTF8");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        finish(command.spawn().unwrap(), input.as_bytes())
    }

    /// Goes on after an error.
    pub fn psql(&self, sql: &str) -> (i32, String, String) {
        self.client("psql", &["-XqAt", "--set=VERBOSITY=verbose"], sql)
    }

    /// The rows, with `|` between columns.
    #[track_caller]
    pub fn run(&self, sql: &str) -> String {
        let (status, rows, errors) = self.psql(sql);
        assert_eq!((status, errors.as_str()), (0, ""));
        rows.trim_end().into()
    }

    /// All that psql says of the error, which starts with its code.
    #[track_caller]
    pub fn error(&self, sql: &str) -> String {
        let (_, rows, errors) = self.psql(sql);
        assert_eq!(rows, "", "{sql}");
        errors.strip_prefix("ERROR:  ").unwrap_or_else(|| panic!("{sql}: {errors}")).into()
    }

    #[track_caller]
    pub fn dump(&self, flags: &[&str]) -> String {
        let (status, dump, errors) = self.client("pg_dump", flags, "");
        assert_eq!((status, errors.as_str()), (0, ""));
        dump
    }
}
