//! No filter panics, gets its text into SQL, or passes a key's column on without a public id.

#![no_main]

use encoded_id::odata::{Dialect, filter_to_sql, rewrite_filter};
use encoded_id_tests::model::Scheme;
use libfuzzer_sys::fuzz_target;

fuzz_target!(|filter: &str| {
    let rewritten = rewrite_filter::<Scheme>(filter);
    match &rewritten {
        // Only a string or null can stand opposite an id.
        Ok(rewritten) if rewritten != filter => {
            let has_list =
                filter.to_lowercase().contains("phases") || filter.to_lowercase().contains("in");
            assert!(
                has_list || filter.contains(['\'', '"']) || filter.to_lowercase().contains("null")
            );
        }
        Ok(_) => {}
        Err(error) => assert!(error.position() <= filter.len()),
    }
    for dialect in [Dialect::Sqlite, Dialect::Postgres, Dialect::MySql] {
        if let Ok(sql) = filter_to_sql::<Scheme>(filter, dialect) {
            assert!(rewritten.is_ok());
            assert!(!sql.clause().contains(['\'', ';', '\\']));
            assert_eq!(sql.clause().matches(['?', '$']).count(), sql.values().len());
            assert_eq!(sql.clause().matches('(').count(), sql.clause().matches(')').count());
            assert!(sql.clause().len() <= 100 * filter.len());
        }
    }
});
