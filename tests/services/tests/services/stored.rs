//! `Stored` and `doc!`, through both serializers of bson 2 and of bson 3.

macro_rules! tests {
    ($bson:ident, $to_document:ident, $from_document:ident, $to_vec:ident, $from_slice:ident) => {
        mod $bson {
            use std::collections::BTreeMap;
            use std::fmt::Debug;

            use ::$bson::oid::ObjectId;
            use ::$bson::spec::BinarySubtype;
            use ::$bson::{Binary, Bson, Decimal128, Document, doc};
            use encoded_id::{Entity, Id, Plaintext, Stored};
            use serde::de::DeserializeOwned;
            use serde::{Deserialize, Serialize};
            use uuid::Uuid;

            const HEX: &str = "507f1f77bcf86cd799439011";
            const UUID: Uuid = Uuid::from_u128(0x0123_4567_89ab_cdef_fedc_ba98_7654_3210);

            macro_rules! id_type {
                ($name:ident $key:tt) => {
                    #[derive(Entity, Clone, PartialEq, Eq, PartialOrd, Ord)]
                    #[entity(name = "Row", format = "sealed", prefix = "row")]
                    struct $name $key;
                };
            }

            id_type!(Short(i16));
            id_type!(Unsigned(u32));
            id_type!(Long(u64));
            id_type!(Text(String));
            id_type!(Upload(Uuid));
            id_type!(Object(ObjectId));
            id_type!(Line(Uuid, i32));

            #[derive(Serialize, Deserialize, Debug, PartialEq)]
            struct One<T> {
                one: T,
            }

            fn object() -> Object {
                Object(HEX.parse().unwrap())
            }

            fn binary(subtype: BinarySubtype) -> Binary {
                Binary { subtype, bytes: UUID.into() }
            }

            fn read<T: DeserializeOwned>(document: &Document) -> [Result<T, String>; 2] {
                let bytes = ::$bson::$to_vec(document).unwrap();
                [::$bson::$from_document(document.clone()), ::$bson::$from_slice(&bytes)]
                    .map(|read| read.map(|Stored(row)| row).map_err(|error| format!("{error} {error:?}")))
            }

            fn errors<T: DeserializeOwned>(key: impl Into<Bson>) -> [Option<String>; 2] {
                read::<One<T>>(&doc! { "one": key.into() }).map(Result::err)
            }

            fn write<T: Serialize>(row: &T) -> [Result<Document, String>; 2] {
                let raw = ::$bson::$to_vec(&Stored(row)).map(|bytes| ::$bson::$from_slice(&bytes).unwrap());
                [::$bson::$to_document(&Stored(row)), raw]
                    .map(|written| written.map_err(|error| format!("{error} {error:?}")))
            }

            #[track_caller]
            fn is_stored_as<T: Serialize + DeserializeOwned + PartialEq + Debug>(row: T, document: Document) {
                assert_eq!(write(&row), [Ok(document.clone()), Ok(document.clone())]);
                assert_eq!(read::<T>(&document).map(Result::unwrap).each_ref(), [&row, &row]);
            }

            #[test]
            fn doc_has_the_value_that_stored_writes() {
                #[track_caller]
                fn check<E: Entity>(id: Id<E>, key: impl Into<Bson>) {
                    let document = doc! { "one": key.into() };
                    assert_eq!(doc! { "one": &id }, document);
                    is_stored_as(One { one: id }, document);
                }
                check(Short(-7).id(), -7);
                check(Unsigned(7).id(), 7_i64);
                check(Long(1 << 62).id(), 1_i64 << 62);
                check(Text("a".into()).id(), "a");
                check(Upload(UUID).id(), binary(BinarySubtype::Uuid));
                check(object().id(), object().0);
                check(Line(UUID, 1).id(), [Bson::from(binary(BinarySubtype::Uuid)), 1.into()].to_vec());

                assert_eq!(Bson::from(Plaintext::from(Text("a".into()).id())), "a".into());
                let greatest: Decimal128 = u64::MAX.to_string().parse().unwrap();
                assert_eq!(Bson::from(Long(u64::MAX).id()), greatest.into());
            }

            #[test]
            fn each_tagging_and_flatten_holds_keys() {
                let (uuid, oid) = (binary(BinarySubtype::Uuid), object().0);
                let keys = doc! { "upload": uuid, "objects": [oid], "long": 7_i64 };
                let with_tag = doc! { "t": "Moved" }.into_iter().chain(keys.clone()).collect();
                check_tagging!([] => doc! { "Moved": &keys });
                check_tagging!([tag = "t"] => with_tag);
                check_tagging!([tag = "t", content = "c"] => doc! { "t": "Moved", "c": &keys });
                check_tagging!([untagged] => keys);
            }

            #[test]
            fn a_uuid_reads_as_it_was_stored_before_but_not_in_an_unknown_byte_order() {
                #[derive(Deserialize)]
                struct WithAsKey {
                    #[serde(with = "encoded_id::as_key")]
                    one: Upload,
                }

                let [generic, standard] = [BinarySubtype::Generic, BinarySubtype::Uuid].map(binary);
                for key in [Bson::from(generic), standard.into(), UUID.to_string().into()] {
                    let document = doc! { "one": key };
                    assert!(read::<One<Upload>>(&document).iter().all(|row| row.as_ref().unwrap().one.0 == UUID));
                    assert_eq!(::$bson::$from_document::<WithAsKey>(document).unwrap().one.0, UUID);
                }
                for error in read::<One<Upload>>(&doc! { "one": binary(BinarySubtype::UuidOld) }) {
                    assert!(error.unwrap_err().contains("a stored Row key is not a valid `Uuid`"));
                }
            }

            #[test]
            fn a_list_is_not_read_as_its_first_items() {
                let (oid, uuid) = (object().0, binary(BinarySubtype::Uuid));
                let refused = [
                    errors::<Object>(vec![oid, oid]),
                    errors::<Object>(vec![oid]),
                    errors::<Object>(vec![HEX]),
                    errors::<Line>(vec![Bson::from(uuid), 1.into(), 2.into()]),
                ];
                for error in refused.into_iter().flatten().map(Option::unwrap) {
                    assert!(error.contains("; it is a list"), "{error}");
                }
            }

            #[test]
            fn an_object_id_reads_back_from_other_formats() {
                #[derive(Serialize, Deserialize, Debug, PartialEq)]
                #[serde(untagged)]
                enum Targets {
                    One(Object),
                    Many(Vec<Object>),
                }

                #[track_caller]
                fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(row: T) {
                    let (stored, mut cbor) = (Stored(&row), Vec::new());
                    ciborium::into_writer(&stored, &mut cbor).unwrap();
                    let read: [Stored<T>; 4] = [
                        ciborium::from_reader(&*cbor).unwrap(),
                        rmp_serde::from_slice(&rmp_serde::to_vec(&stored).unwrap()).unwrap(),
                        rmp_serde::from_slice(&rmp_serde::to_vec_named(&stored).unwrap()).unwrap(),
                        serde_json::from_slice(&serde_json::to_vec(&stored).unwrap()).unwrap(),
                    ];
                    assert_eq!(read.each_ref().map(|read| &read.0), [&row; 4]);
                }
                check(object());
                check(Targets::One(object()));
                check(Targets::Many(vec![object()]));
            }

            #[test]
            fn an_adapter_that_skips_errors_finds_none_in_an_object_id() {
                #[serde_with::serde_as]
                #[derive(Serialize, Deserialize, Debug, PartialEq)]
                struct Lenient {
                    #[serde_as(as = "serde_with::VecSkipError<_>")]
                    list: Vec<Object>,
                }
                is_stored_as(Lenient { list: vec![object()] }, doc! { "list": [object().0] });
            }

            #[test]
            fn only_a_string_names_an_entry() {
                let entries = BTreeMap::from([(Text("a".into()), object())]);
                is_stored_as(entries, doc! { "a": object().0 });

                let refused = [
                    write(&BTreeMap::from([(object(), 1)])),
                    write(&BTreeMap::from([(Upload(UUID), 1)])),
                    write(&BTreeMap::from([(Long(7_654_321), 1)])),
                    write(&One { one: Long(u64::MAX) }),
                ];
                for error in refused.into_iter().flatten().map(Result::unwrap_err) {
                    let keys = ["507f", "ASNF", "0123", "7654", "1844"];
                    assert!(!keys.iter().any(|key| error.contains(key)), "{error}");
                }
                for error in write(&One { one: Long(1 << 63) }).map(Result::unwrap_err) {
                    assert!(error.contains("past `i64::MAX`"), "{error}");
                }
            }

            #[test]
            fn a_key_in_the_wrong_place_is_not_quoted() {
                let refused = [
                    errors::<Object>("secret"),
                    errors::<Short>(object().0),
                    errors::<Short>(7_654_321),
                    errors::<Vec<Text>>("secret"),
                    errors::<Vec<Object>>(object().0),
                    errors::<::$bson::DateTime>(object().0),
                    errors::<ObjectId>(doc! { "secret": 7_654_321 }),
                    errors::<BTreeMap<Text, Short>>(doc! { "secret": "secret" }),
                ];
                for error in refused.into_iter().flatten().map(Option::unwrap) {
                    assert!(!["507f", "7654", "secret"].iter().any(|key| error.contains(key)), "{error}");
                }
            }
        }
    };
}

/// Checks an enum with this tagging, alone and flattened.
macro_rules! check_tagging {
    ([$($tagging:tt)*] => $document:expr) => {{
        #[derive(Serialize, Deserialize, Debug, PartialEq, Clone)]
        #[serde($($tagging)*)]
        enum Event {
            Moved { upload: Upload, objects: Vec<Object>, long: Long },
        }

        #[derive(Serialize, Deserialize, Debug, PartialEq)]
        struct Flat {
            #[serde(flatten)]
            event: Event,
        }

        let event = Event::Moved { upload: Upload(UUID), objects: vec![object()], long: Long(7) };
        let document: Document = $document;
        is_stored_as(One { one: event.clone() }, doc! { "one": &document });
        is_stored_as(Flat { event }, document);
    }};
}

tests!(bson, to_document, from_document, to_vec, from_slice);
tests!(
    bson3,
    serialize_to_document,
    deserialize_from_document,
    serialize_to_vec,
    deserialize_from_slice
);
