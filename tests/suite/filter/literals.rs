//! The literals of DevExtreme and .NET, and how many a filter may have.

use encoded_id::Entity;
use encoded_id::odata::{Dialect, ErrorKind, SqlBuilder, filter_to_sql, rewrite_filter};
use serde::Deserialize;

use super::{refuses, rewrites};

#[derive(Deserialize)]
enum Status {
    Open,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Sale", format = "raw")]
struct Sale {
    id: i64,
    units: i64,
    weight: f32,
    status: Status,
}

#[test]
fn each_means_what_the_plain_literal_does() {
    let sql = |filter| filter_to_sql::<Sale>(filter, Dialect::Postgres).unwrap();
    for (filter, plain) in [
        ("weight eq 1.5m or weight in (2M,-1e3m)", "weight eq 1.5 or weight in (2,-1e3)"),
        ("(units eq 5L) and 7l gt units", "(units eq 5) and 7 gt units"),
        ("status eq Demo.Status'Open'", "status eq 'Open'"),
        ("status in (Demo.Sales.Status'Open')", "status in ('Open')"),
    ] {
        assert_eq!(sql(filter), sql(plain));
        rewrites::<Sale>(filter, filter);
    }
    rewrites::<Sale>("id eq 5L", "id eq 5");
}

#[test]
fn there_is_no_other_grammar() {
    for filter in ["weight eq 1.5^L", "weight eq 1.5^d", "units eq 5L^L", "units eq 5m^od 2"] {
        refuses(rewrite_filter::<Sale>, filter, ErrorKind::Syntax);
    }
    for literal in ["Demo.Status'1'", "Demo.Status'Open,Shut'", "Edm.String'Open'", "x'Open'"] {
        let sql = |filter: &str| filter_to_sql::<Sale>(filter, Dialect::Sqlite);
        refuses(sql, &format!("status eq ^{literal}"), ErrorKind::Unsupported);
    }
}

#[test]
fn a_filter_binds_no_more_values_than_its_database_takes() {
    // An `f32` takes three values for each item.
    let list = |items| {
        let digits: Vec<_> = (0..items).map(|at| (at % 10).to_string()).collect();
        format!("weight in ({})", digits.join(","))
    };
    for (dialect, most) in
        [(Dialect::Sqlite, 32_766), (Dialect::Postgres, 65_535), (Dialect::MySql, 65_535)]
    {
        assert_eq!(filter_to_sql::<Sale>(&list(most / 3), dialect).unwrap().values().len(), most);
        let error = filter_to_sql::<Sale>(&list(most / 3 + 1), dialect).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(&most.to_string()));
        let after_one =
            SqlBuilder::new(dialect).first_placeholder(2).filter::<Sale>(&list(most / 3));
        assert_eq!(after_one.unwrap_err().kind(), ErrorKind::Limit);
    }
}
