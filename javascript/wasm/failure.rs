//! What becomes an `EncodedIdError`.

use std::fmt::Display;

use encoded_id::ErrorKind;
use serde_json::json;

pub enum Failure {
    Id(encoded_id::Error),
    /// The server's fault. The first text is the error's `kind`.
    Server(&'static str, String),
}

impl Failure {
    pub fn server<E: Display>(kind: &'static str) -> impl FnOnce(E) -> Self {
        move |error| Self::Server(kind, error.to_string())
    }

    /// `[kind, isServerFault, message]`
    #[cold]
    pub fn to_json(&self) -> String {
        match self {
            Self::Id(error) => {
                json!([format!("{:?}", error.kind()), error.is_server_fault(), message(error)])
            }
            Self::Server(kind, message) => json!([kind, true, message]),
        }
        .to_string()
    }
}

/// Rust's message, but with advice that suits JavaScript.
fn message(error: &encoded_id::Error) -> String {
    match error.kind() {
        ErrorKind::NoKeyring => {
            "the catalog has no secrets; pass `secrets`, or leave it out and set ENCODED_ID_KEYS before `load`"
                .into()
        }
        ErrorKind::NoSalt => format!(
            "{error}; pass `salts` and `saltEnv`, or leave them out and set ENCODED_ID_SALT and \
             the variable of `salt_env` before `load`"
        ),
        _ => error.to_string(),
    }
}

impl From<encoded_id::Error> for Failure {
    fn from(error: encoded_id::Error) -> Self {
        Self::Id(error)
    }
}
