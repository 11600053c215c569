//! An error names its cause, and holds no key.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::io;

use encoded_id::{Id, Stored};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::{File, PostId};

#[derive(Deserialize, Debug)]
#[serde(deny_unknown_fields)]
#[expect(dead_code)]
struct Job {
    post: PostId,
    #[serde(default)]
    files: Vec<Id<File>>,
    state: Option<State>,
}

#[derive(Deserialize, Debug)]
enum State {
    Open,
}

fn error<T: DeserializeOwned + Debug>(json: &str) -> serde_json::Error {
    serde_json::from_str::<Stored<T>>(json).unwrap_err()
}

#[test]
fn a_key_in_the_wrong_place_is_not_quoted() {
    for (json, message) in [
        (
            r#"{"post":76543210000}"#,
            "a stored Post key is not a valid `i32`; it is an integer that does not fit",
        ),
        (r#"{"post":7654321.0}"#, "a stored Post key is not a valid `i32`; it is a float"),
        (r#"{"files":[7654321]}"#, "a stored File key is not a valid `String`; it is an integer"),
        (r#"{"post":null}"#, "a stored Post key is not a valid `i32`; it is null"),
        (r#"{"files":7654321}"#, "invalid type: integer ..., expected a sequence"),
        (
            r#"{"files":"secret, expected \" secret"}"#,
            "invalid type: string ..., expected a sequence",
        ),
        (r#"{"state":"secret"}"#, "unknown variant ..., expected `Open`"),
        (r#"{"secret":1}"#, "unknown field ..., expected one of `post`, `files`, `state`"),
        ("{}", "missing field `post`"),
    ] {
        let error = error::<Job>(json);
        assert_eq!(error.to_string(), format!("{message} at line 1 column {}", error.column()));
    }
    let error = error::<BTreeMap<PostId, u8>>(r#"{"76543210000":1}"#).to_string();
    assert!(error.starts_with("a stored Post key is not") && !error.contains("7654"), "{error}");
}

#[test]
fn a_path_before_the_cause_is_dropped() {
    /// Fails as serde_yaml does, with the names of the entries that lead to the fault.
    #[derive(Debug)]
    struct InEntry;

    impl<'de> Deserialize<'de> for InEntry {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let cause = Job::deserialize(deserializer).unwrap_err();
            Err(serde::de::Error::custom(format_args!("secret: {cause}")))
        }
    }

    for (json, start) in [
        ("true", "invalid type: boolean ..., expected"),
        ("{}", "missing field `post`"),
        (r#"{"post":"secret"}"#, "a stored Post key is not a valid `i32`; it is a string, perhaps"),
    ] {
        let error = error::<InEntry>(json).to_string();
        assert!(error.starts_with(start) && !error.contains("secret"), "{error}");
    }
}

#[test]
fn no_error_of_an_adapter_that_tries_several_types_quotes_the_key() {
    use serde_with::de::DeserializeAsWrap as With;
    use serde_with::{DisplayFromStr, OneOrMany, PickFirst, Same};

    fn message<T: DeserializeOwned>(json: &str) -> String {
        serde_json::from_str::<Stored<T>>(json).err().unwrap().to_string()
    }

    for json in ["7654321.0", "76543210000", r#""7654321""#] {
        for error in [
            message::<With<Vec<PostId>, OneOrMany<Same>>>(json),
            message::<With<PostId, PickFirst<(Same, DisplayFromStr)>>>(json),
        ] {
            assert!(error.starts_with("a stored Post key") && !error.contains("7654"), "{error}");
        }
    }
    let error = message::<With<Vec<PostId>, OneOrMany<Same>>>("[1,76543210000]");
    assert!(error.ends_with("it is an integer that does not fit"), "{error}");
}

#[test]
fn any_other_message_keeps_its_words_up_to_a_value() {
    struct Fails(&'static str);

    impl serde::Serialize for Fails {
        fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            Err(serde::ser::Error::custom(self.0))
        }
    }

    for (message, kept) in [
        ("a SHA256 digest can't be empty", "a SHA256 digest can't be empty"),
        ("no row has the key -42, sorry", "no row has the key ..."),
        ("no row has the key f07f1f77bcf86cd799439011", "no row has the key ..."),
        ("cannot store ObjectId(secret)", "cannot store ..."),
        ("missing field `a`\nnor is 42 a list", "missing field `a`"),
        ("a stored key is bad; invalid length 42", "a stored key is bad; invalid length ..."),
        ("invalid length 4, expected 2\nnor is 42 a list", "invalid length ..., expected 2"),
    ] {
        assert_eq!(serde_json::to_string(&Stored(&Fails(message))).unwrap_err().to_string(), kept);
    }

    // TOML quotes the line.
    type Table = BTreeMap<String, (PostId, std::net::IpAddr)>;
    let error = toml::from_str::<Stored<Table>>("a = [7654321, 'x']").unwrap_err().to_string();
    assert!(!error.contains("7654"), "{error}");
}

#[test]
fn an_error_without_a_value_keeps_its_kind() {
    assert!(error::<Job>(r#"{"post":"#).is_eof());
    assert!(error::<Job>(r#"{"post":1 "#).is_eof());
    assert!(error::<Job>(r#"{"post":1;"#).is_syntax());

    let unfinished = postcard::from_bytes::<Stored<PostId>>(&[]);
    assert_eq!(unfinished, Err(postcard::Error::DeserializeUnexpectedEnd));

    struct Closed;

    impl io::Write for Closed {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::Error::from_raw_os_error(32))
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    assert!(serde_json::to_writer(Closed, &Stored(&PostId(1))).unwrap_err().is_io());
}
