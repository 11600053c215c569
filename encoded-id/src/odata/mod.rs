//! OData 4.01 `$filter`, `$orderby` and keys over public ids.
//!
//! Input is already percent-decoded. The manual has [a guide](crate::manual::patches) and
//! [the rules](crate::manual::patch_rules).

mod columns;
mod error;
mod guards;
pub(crate) mod key;
mod place;
mod rewrite;
mod sql;
mod syntax;
mod usage;
mod value;

pub use self::columns::opaque_fields;
pub use self::error::{Error, ErrorKind};
pub use self::key::parse_key;
pub use self::rewrite::rewrite_filter;
pub use self::sql::{Dialect, Sql, SqlBuilder, SqlValue, filter_to_sql, orderby_to_sql};
