//! No filter panics, gets its text into SQL, or passes a key's column on without a public id.

#![no_main]

use encoded_id::Id;
use encoded_id::odata::{Dialect, filter_to_sql, orderby_to_sql, rewrite_filter};
use encoded_id_tests::model::{Company, Scheme};
use encoded_id_tests::{awkward::Wallet, wrapped::Deal};
use libfuzzer_sys::fuzz_target;

/// The strings in our own SQL, with commas between them. The last is empty.
const OWN_STRINGS: &str = "integer,blob,string,boolean,json,jsonb,smallint,bigint,numeric,oid,uuid,\
    [],binary,-,[^0-9],________-____-____-____-____________,epoch,timestamptz,[Z+C]|:.*-, UTC,";

fuzz_target!(|filter: &str| {
    let (scheme, deal) = (rewrite_filter::<Scheme>(filter), rewrite_filter::<Deal>(filter));
    if let Err(error) = &scheme {
        assert!(error.position() <= filter.len());
    }
    // A name right before a string is its type, and no path.
    let code = filter.split('\'').step_by(2).collect::<Vec<_>>().join("_''").to_lowercase();
    let mut strings = filter.split('\'').skip(1).step_by(2);
    let paths: Vec<_> = code.split(parts_paths).collect();
    // An id may be compared only with a public id, null or an empty list. A lambda's variable may
    // have any name, and a JSON string any escape.
    let bare = code.replace(char::is_whitespace, "");
    let is_excused = paths.contains(&"null")
        || ["()", "[]", ":", "\""].iter().any(|mark| bare.contains(mark))
        || strings.any(|text| Id::<Company>::parse(text).is_ok());
    if !is_excused {
        let keys = ["schemeid", "addressid", "companyid", "$it/id", "$it/address/id"];
        assert!(scheme.is_err() || !paths.iter().any(|path| keys.contains(path)));
        let keys = ["queue", "loc/site", "createdby", "owner_id", "by_role/a"];
        assert!(deal.is_err() || !paths.iter().any(|path| keys.contains(path)));
    }

    for dialect in [Dialect::Sqlite, Dialect::Postgres, Dialect::MySql] {
        let sql = filter_to_sql::<Scheme>(filter, dialect);
        assert!(sql.is_err() || scheme.is_ok());
        let others =
            [filter_to_sql::<Wallet>(filter, dialect), filter_to_sql::<Deal>(filter, dialect)];
        for sql in others.into_iter().chain([sql]).flatten() {
            check(sql.clause(), sql.values().len());
            assert!(sql.clause().len() <= 200 * filter.len());
        }
        if let Ok(order) = orderby_to_sql::<Scheme>(filter, dialect) {
            check(&order, 0);
            assert!(!order.contains("Id"));
        }
    }
});

fn check(sql: &str, values: usize) {
    let mut strings = sql.split('\'').skip(1).step_by(2);
    assert!(strings.all(|text| OWN_STRINGS.split(',').any(|own| own == text)));
    assert!(!sql.contains([';', '\\']));
    assert_eq!(sql.matches(['?', '$']).count(), values);
    assert_eq!(sql.matches('(').count(), sql.matches(')').count());
}

fn parts_paths(c: char) -> bool {
    c.is_ascii() && !c.is_alphanumeric() && !"_./@$#".contains(c)
}
