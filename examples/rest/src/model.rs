//! Rows that clients see as they are, in the shapes of Formation and Microsoft Graph.
//!
//! Each struct is closed, so a new field is out of clients' reach until it is opened here.

use encoded_id::{Entity, Id, Plaintext, Ref};
use serde::{Deserialize, Serialize};
use sqlx::{FromRow, SqliteConnection, query_as};
use utoipa::ToSchema;

use crate::error::Result;
use crate::resource::{Query, Resource, load};

#[derive(Entity, Serialize, Deserialize, FromRow, ToSchema)]
#[entity(pk = "scheme_id", name = "Scheme", max_key = 16_777_215, columns = "PascalCase")]
#[entity(read_only, no_filter)]
#[serde(rename_all = "PascalCase")]
#[sqlx(rename_all = "PascalCase")]
pub struct Scheme {
    #[entity(filterable)]
    #[serde(rename = "Id")]
    scheme_id: Id<Scheme>,
    #[entity(writable, filterable)]
    scheme_name: String,
    #[entity(writable, filterable)]
    units: i32,
    #[entity(writable, filterable)]
    #[serde(rename = "Address")]
    address_id: Option<Ref<Address>>,
    #[entity(writable, filterable)]
    #[serde(rename = "Developer")]
    developer_id: Ref<Company>,
}

#[derive(Entity, Serialize, Deserialize, FromRow, ToSchema)]
#[entity(pk = "address_id", name = "Address", max_key = 16_777_215, columns = "PascalCase")]
#[entity(read_only, no_filter)]
#[serde(rename_all = "PascalCase")]
#[sqlx(rename_all = "PascalCase")]
pub struct Address {
    #[entity(filterable)]
    #[serde(rename = "Id")]
    address_id: Id<Address>,
    #[entity(writable, filterable)]
    address_line: String,
}

/// Companies were once called firms. Their old ids and URLs redirect.
#[derive(Entity, Serialize, Deserialize, FromRow, ToSchema)]
#[entity(pk = "company_id", name = "Company", max_key = 16_777_215, columns = "PascalCase")]
#[entity(read_only, no_filter, accept(name = "Firm"))]
#[serde(rename_all = "PascalCase")]
#[sqlx(rename_all = "PascalCase")]
pub struct Company {
    #[entity(filterable)]
    #[serde(rename = "Id")]
    company_id: Id<Company>,
    #[entity(writable, filterable)]
    company_name: String,
}

/// A collection with string keys, in the manner of Microsoft Graph.
#[derive(Entity, Serialize, Deserialize, FromRow, ToSchema)]
#[entity(pk = "id", name = "Foo", format = "base64url", read_only, no_filter)]
pub struct Foo {
    #[entity(filterable)]
    #[serde(flatten)]
    id: Plaintext<Foo>,
    #[entity(writable, filterable)]
    label: String,
}

/// What a client sends to make a row, which has no id until the database gives it one.
#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "PascalCase", deny_unknown_fields)]
pub struct NewScheme {
    scheme_name: String,
    units: i32,
    address: Option<Ref<Address>>,
    developer: Ref<Company>,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "PascalCase", deny_unknown_fields)]
pub struct NewAddress {
    address_line: String,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "PascalCase", deny_unknown_fields)]
pub struct NewCompany {
    company_name: String,
}

impl Resource for Scheme {
    type New = NewScheme;
    const TABLE: &str = "Schemes";
    const KEY: &str = "SchemeId";
    const EXPANDABLE: &[&str] = &["Address", "Developer"];

    fn insert(new: &NewScheme) -> Query<'_, Self> {
        query_as("INSERT INTO Schemes VALUES (NULL, ?, ?, ?, ?) RETURNING *")
            .bind(&new.scheme_name)
            .bind(new.units)
            .bind(&new.address)
            .bind(&new.developer)
    }

    fn update(&self) -> Query<'_, Self> {
        let sql = "UPDATE Schemes SET SchemeName = ?, Units = ?, AddressId = ?, DeveloperId = ?
            WHERE SchemeId = ? RETURNING *";
        query_as(sql)
            .bind(&self.scheme_name)
            .bind(self.units)
            .bind(&self.address_id)
            .bind(&self.developer_id)
            .bind(self.scheme_id)
    }

    async fn expand(rows: &mut [Self], member: &str, db: &mut SqliteConnection) -> Result<()> {
        let rows = rows.iter_mut();
        match member {
            "Address" => load(rows.filter_map(|row| row.address_id.as_mut()).collect(), db).await,
            _ => load(rows.map(|row| &mut row.developer_id).collect(), db).await,
        }
    }
}

impl Resource for Address {
    type New = NewAddress;
    const TABLE: &str = "Addresses";
    const KEY: &str = "AddressId";

    fn insert(new: &NewAddress) -> Query<'_, Self> {
        query_as("INSERT INTO Addresses VALUES (NULL, ?) RETURNING *").bind(&new.address_line)
    }

    fn update(&self) -> Query<'_, Self> {
        query_as("UPDATE Addresses SET AddressLine = ? WHERE AddressId = ? RETURNING *")
            .bind(&self.address_line)
            .bind(self.address_id)
    }
}

impl Resource for Company {
    type New = NewCompany;
    const TABLE: &str = "Companies";
    const KEY: &str = "CompanyId";

    fn insert(new: &NewCompany) -> Query<'_, Self> {
        query_as("INSERT INTO Companies VALUES (NULL, ?) RETURNING *").bind(&new.company_name)
    }

    fn update(&self) -> Query<'_, Self> {
        query_as("UPDATE Companies SET CompanyName = ? WHERE CompanyId = ? RETURNING *")
            .bind(&self.company_name)
            .bind(self.company_id)
    }
}

impl Resource for Foo {
    /// The client picks the key.
    type New = Self;
    const TABLE: &str = "foos";
    const KEY: &str = "id";

    fn insert(new: &Self) -> Query<'_, Self> {
        query_as("INSERT INTO foos VALUES (?, ?) RETURNING *").bind(&new.id).bind(&new.label)
    }

    fn update(&self) -> Query<'_, Self> {
        query_as("UPDATE foos SET label = ? WHERE id = ? RETURNING *")
            .bind(&self.label)
            .bind(&self.id)
    }
}
