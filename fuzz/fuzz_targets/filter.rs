//! No filter panics, gets its text into SQL, or passes a key's column on without a public id.

#![no_main]

use encoded_id::odata::{Dialect, filter_to_sql, rewrite_filter};
use encoded_id_tests::model::Scheme;
use encoded_id_tests::{awkward::Wallet, wrapped::Deal};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|filter: &str| {
    let rewritten = rewrite_filter::<Scheme>(filter);
    if let Err(error) = &rewritten {
        assert!(error.position() <= filter.len());
    }
    // Without a string, null or an empty list, there is nothing that an id may be compared with.
    // A lambda's variable may have any name.
    let lower = filter.to_lowercase();
    if !["'", "\"", "null", "in", ":"].iter().any(|value| lower.contains(value)) {
        let mut paths = lower.split(parts_paths);
        let keys = ["schemeid", "addressid", "companyid", "$it/id", "$it/address/id"];
        assert!(rewritten.is_err() || !paths.any(|path| keys.contains(&path)));
    }
    // Nor is there anything but null that a value with ids inside may be compared with.
    if !["null", "(", "'", "\""].iter().any(|value| lower.contains(value)) {
        let mut paths = filter.split(parts_paths);
        let keys = ["queue", "node", "loc/site", "createdBy", "event/to"];
        assert!(rewrite_filter::<Deal>(filter).is_err() || !paths.any(|path| keys.contains(&path)));
    }
    for dialect in [Dialect::Sqlite, Dialect::Postgres, Dialect::MySql] {
        let scheme = filter_to_sql::<Scheme>(filter, dialect);
        assert!(scheme.is_err() || rewritten.is_ok());
        for sql in [scheme, filter_to_sql::<Wallet>(filter, dialect)].into_iter().flatten() {
            assert!(!sql.clause().contains(['\'', ';', '\\']));
            assert_eq!(sql.clause().matches(['?', '$']).count(), sql.values().len());
            assert_eq!(sql.clause().matches('(').count(), sql.clause().matches(')').count());
            assert!(sql.clause().len() <= 100 * filter.len());
        }
    }
});

fn parts_paths(c: char) -> bool {
    c.is_ascii() && !c.is_alphanumeric() && !"_./@$#".contains(c)
}
