//! Each format beside the crates that a team would otherwise use.

mod common;
mod records;

use std::hint::black_box;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE, URL_SAFE_NO_PAD};
use encoded_id::{Entity, Id, Keyring};
use sha2::{Digest, Sha256};
use squint::aes::Aes128;
use squint::aes::cipher::KeyInit;
use uuid::Uuid;

use self::common::Race;

/// Few enough to stay in the cache, so that the codecs are timed and not the memory.
const KEYS: usize = 2_000;
const PASSES: usize = 10;
const COUNT: usize = KEYS * PASSES;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Xor {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "sealed", prefix = "sch")]
struct Sealed {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Foo", format = "base64url")]
struct Graph {
    id: String,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Product", format = "global", namespace = "reaction/product")]
struct Global {
    id: String,
}

macro_rules! markers {
    ($($name:ident($($options:tt)*);)*) => {$(
        #[derive(Entity)]
        #[entity(name = "Scheme", $($options)*)]
        enum $name {}
    )*};
}

mod keys;

markers! {
    Caseless(format = "sealed", prefix = "sch", caseless);
    SealedUuid(key = "Uuid", format = "sealed", prefix = "sch");
    CaselessUuid(key = "Uuid", format = "sealed", prefix = "sch", caseless);
    TypeId(key = "Uuid", format = "typeid", prefix = "user");
    Hashids(format = "hashids", salt = "Scheme");
    PaddedHashids(format = "hashids", salt = "Scheme", lead = 123, min_length = 24);
    Sqids(format = "sqids");
    PaddedSqids(format = "sqids", min_length = 10);
}

fn main() {
    let mut rng = fastrand::Rng::with_seed(1);
    let keys: Vec<_> = (0..KEYS).map(|_| rng.i32(0..)).collect();
    xor("any keys", &keys);
    xor("keys below a million", &map(&keys, |key| key % 1_000_000));
    let uuids: Vec<_> = (0..KEYS).map(|_| Uuid::from_u128(rng.u128(..))).collect();
    sealed(&keys, &uuids);
    hashids::<Hashids>("hashids", &keys, &[], 0);
    hashids::<PaddedHashids>("hashids, with a lead and padding", &keys, &[123], 24);
    sqids::<Sqids>("sqids", &keys, 0);
    sqids::<PaddedSqids>(
        "sqids, padded, keys below a million",
        &map(&keys, |key| key % 1_000_000),
        10,
    );
    typeid(&uuids);
    let texts: Vec<_> = (0..KEYS).map(|_| (0..17).map(|_| rng.alphanumeric()).collect()).collect();
    strings(&texts);
    keys::run(&keys, &uuids, &texts);
    records::run(&mut rng);
}

/// A job that calls `operation` on each input.
fn each<T>(inputs: impl AsRef<[T]>, operation: impl Fn(&T)) -> impl FnMut() {
    move || {
        for _ in 0..PASSES {
            for input in black_box(inputs.as_ref()) {
                operation(input);
            }
        }
    }
}

fn keep(text: &str) {
    black_box(text);
}

fn map<T, U>(inputs: &[T], convert: impl Fn(&T) -> U) -> Vec<U> {
    inputs.iter().map(convert).collect()
}

fn encoding<E: Entity>(keys: &[E::Key]) -> impl FnMut() + use<E> {
    each(map(keys, |key| Id::<E>::from_db_id(key.clone())), |id| keep(&id.encode()))
}

/// A job that parses what `encode` makes of each key, and checks beforehand that it can.
fn parsing<K: PartialEq>(
    keys: &[K],
    encode: impl Fn(&K) -> String,
    parse: impl Fn(&str) -> K,
) -> impl FnMut() {
    let texts = map(keys, encode);
    assert!(texts.iter().zip(keys).all(|(text, key)| parse(text) == *key));
    each(texts, move |text| drop(black_box(parse(text))))
}

fn parsing_ours<E: Entity>(keys: &[E::Key]) -> impl FnMut() + use<E> {
    let texts = map(keys, |key| Id::<E>::from_db_id(key.clone()).to_string());
    each(texts, |text| drop(black_box(Id::<E>::parse(text).unwrap())))
}

/// The algorithm as Formation runs it: a hash and a `String` for each call.
mod port {
    use super::{Digest, Engine, Sha256, URL_SAFE, black_box};

    fn zero_point() -> i32 {
        i32::from_le_bytes(Sha256::digest(black_box("Scheme"))[..4].try_into().unwrap())
    }

    pub fn encode(key: &i32) -> String {
        URL_SAFE.encode((key ^ zero_point()).to_be_bytes())
    }

    pub fn parse(text: &str) -> i32 {
        i32::from_be_bytes(URL_SAFE.decode(text).unwrap().try_into().unwrap()) ^ zero_point()
    }
}

fn xor(title: &str, keys: &[i32]) {
    let sqids = sqids::Sqids::default();
    let harsh = harsh::Harsh::builder().salt("Scheme").build().unwrap();
    let to_sqid = |&key: &i32| sqids.encode(&[key as u64]).unwrap();
    let to_hashid = |&key: &i32| harsh.encode(&[key as u64]);

    Race::new(&format!("xor, {title}: encode"), COUNT)
        .job("encoded-id", encoding::<Xor>(keys))
        .job(
            "encoded-id, checking UTF-8",
            each(keys, |&key| {
                keep(str::from_utf8(Id::<Xor>::from_db_id(key).encode().as_bytes()).unwrap())
            }),
        )
        .job("itoa", each(keys, |&key| keep(itoa::Buffer::new().format(key))))
        .job("direct port", each(keys, |key| keep(&port::encode(key))))
        .job("harsh", each(keys, |key| keep(&to_hashid(key))))
        .job("sqids", each(keys, |key| keep(&to_sqid(key))))
        .run();
    Race::new(&format!("xor, {title}: parse"), COUNT)
        .job("encoded-id", parsing_ours::<Xor>(keys))
        .job("str::parse", parsing(keys, i32::to_string, |text| text.parse().unwrap()))
        .job("direct port", parsing(keys, port::encode, port::parse))
        .job("harsh", parsing(keys, to_hashid, |text| harsh.decode(text).unwrap()[0] as i32))
        .job("sqids", parsing(keys, to_sqid, |text| sqids.decode(text)[0] as i32))
        .run();
}

fn sealed(keys: &[i32], uuids: &[Uuid]) {
    type Squint = squint::Id<{ squint::tag("Scheme") }>;
    let secret: [u8; 16] = std::array::from_fn(|index| index as u8);
    "000102030405060708090a0b0c0d0e0f".parse::<Keyring>().unwrap().install().unwrap();
    let cryptid = cryptid_rs::Codec::new("sch", &cryptid_rs::Config::new(&secret));
    let aes = Aes128::new(&secret.into());
    let to_cryptid = |&key: &i32| cryptid.encode(key as u64);
    let to_squint = |&key: &i32| Squint::new(key.into(), &aes).to_string();

    Race::new("sealed: encode", COUNT)
        .job("encoded-id", encoding::<Sealed>(keys))
        .job("caseless", encoding::<Caseless>(keys))
        .job("a UUID", encoding::<SealedUuid>(uuids))
        .job("a UUID, caseless", encoding::<CaselessUuid>(uuids))
        .job("squint", each(keys, |key| keep(&to_squint(key))))
        .job("cryptid-rs", each(keys, |key| keep(&to_cryptid(key))))
        .run();
    let ids = map(keys, |&key| Id::<Sealed>::from_db_id(key));
    let texts = map(&ids, Id::to_string);
    let from_cryptid = |text: &str| cryptid.decode(text).unwrap() as i32;
    Race::new("sealed, in a batch: encode", COUNT)
        .job("encode_all", each([&ids], |ids| drop(black_box(Id::encode_all(ids)))))
        .job("one at a time", encoding::<Sealed>(keys))
        .job("cryptid-rs", each(keys, |key| keep(&to_cryptid(key))))
        .run();
    Race::new("sealed, in a batch: parse", COUNT)
        .job("parse_all", each([&texts], |texts| drop(black_box(Id::<Sealed>::parse_all(texts)))))
        .job("one at a time", parsing_ours::<Sealed>(keys))
        .job("cryptid-rs", parsing(keys, to_cryptid, from_cryptid))
        .run();
    Race::new("sealed: parse", COUNT)
        .job("encoded-id", parsing_ours::<Sealed>(keys))
        .job("caseless", parsing_ours::<Caseless>(keys))
        .job("a UUID", parsing_ours::<SealedUuid>(uuids))
        .job("a UUID, caseless", parsing_ours::<CaselessUuid>(uuids))
        .job(
            "squint",
            parsing(keys, to_squint, |text| {
                text.parse::<Squint>().unwrap().to_raw(&aes).unwrap() as i32
            }),
        )
        .job("cryptid-rs", parsing(keys, to_cryptid, from_cryptid))
        .run();
}

fn hashids<E: Entity<Key = i32>>(title: &str, keys: &[i32], lead: &[u64], length: usize) {
    let harsh = harsh::Harsh::builder().salt("Scheme").length(length).build().unwrap();
    let to_hashid = |&key: &i32| match *lead {
        [lead] => harsh.encode(&[lead, key as u64]),
        _ => harsh.encode(&[key as u64]),
    };
    assert_eq!(Id::<E>::from_db_id(keys[0]).encode(), to_hashid(&keys[0]));

    Race::new(&format!("{title}: encode"), COUNT)
        .job("encoded-id", encoding::<E>(keys))
        .job("harsh", each(keys, |key| keep(&to_hashid(key))))
        .run();
    Race::new(&format!("{title}: parse"), COUNT)
        .job("encoded-id", parsing_ours::<E>(keys))
        .job(
            "harsh",
            parsing(keys, to_hashid, |text| harsh.decode(text).unwrap()[lead.len()] as i32),
        )
        .run();
}

fn sqids<E: Entity<Key = i32>>(title: &str, keys: &[i32], min_length: u8) {
    let sqids = sqids::Sqids::builder().min_length(min_length).build().unwrap();
    let to_sqid = |&key: &i32| sqids.encode(&[key as u64]).unwrap();
    assert_eq!(Id::<E>::from_db_id(keys[0]).encode(), to_sqid(&keys[0]));

    Race::new(&format!("{title}: encode"), COUNT)
        .job("encoded-id", encoding::<E>(keys))
        .job("sqids", each(keys, |key| keep(&to_sqid(key))))
        .run();
    Race::new(&format!("{title}: parse"), COUNT)
        .job("encoded-id", parsing_ours::<E>(keys))
        .job("sqids", parsing(keys, to_sqid, |text| sqids.decode(text)[0] as i32))
        .run();
}

/// The others write into a `String` that is used again, so that no allocation counts against them.
fn typeid(keys: &[Uuid]) {
    use std::cell::RefCell;
    use std::fmt::{Display, Write};

    use mti::prelude::{MagicTypeId, TypeIdPrefix};

    #[derive(Default)]
    struct User;

    impl type_safe_id::StaticType for User {
        const TYPE: &'static str = "user";
    }

    type Safe = type_safe_id::TypeSafeId<User>;
    strong_id::strong_uuid!(struct Strong(Uuid => "user"));

    let buffer = RefCell::new(String::new());
    let show = |id: &dyn Display| {
        let mut buffer = buffer.borrow_mut();
        buffer.clear();
        write!(buffer, "{id}").unwrap();
        keep(&buffer);
    };
    let prefix = TypeIdPrefix::try_from("user").unwrap();
    let text = |&key: &Uuid| Id::<TypeId>::from_db_id(key).to_string();

    Race::new("typeid: encode", COUNT)
        .job("encoded-id", encoding::<TypeId>(keys))
        .job("type-safe-id", each(keys, |&key| show(&Safe::from_uuid(key))))
        .job("strong_id", each(keys, |&key| show(&Strong::from(key))))
        .job("mti", each(keys, |&key| keep(&MagicTypeId::new(prefix.clone(), key.into()))))
        .run();
    Race::new("typeid: parse", COUNT)
        .job("encoded-id", parsing_ours::<TypeId>(keys))
        .job("type-safe-id", parsing(keys, text, |text| text.parse::<Safe>().unwrap().uuid()))
        .job("strong_id", parsing(keys, text, |text| text.parse::<Strong>().unwrap().into()))
        .job(
            "mti",
            parsing(keys, text, |text| text.parse::<MagicTypeId>().unwrap().suffix().to_uuid()),
        )
        .run();
}

fn strings(keys: &[String]) {
    let to_graph = |key: &String| URL_SAFE_NO_PAD.encode(key);
    let from_graph = |text: &str| String::from_utf8(URL_SAFE_NO_PAD.decode(text).unwrap()).unwrap();
    let to_global = |key: &String| STANDARD.encode(["reaction/product:", key].concat());
    let from_global = |text: &str| {
        let mut key = String::from_utf8(STANDARD.decode(text).unwrap()).unwrap();
        assert!(key.starts_with("reaction/product:"));
        key.drain(.."reaction/product:".len());
        key
    };

    Race::new("base64url: encode", COUNT)
        .job("base64", each(keys, |key| keep(&to_graph(key))))
        .job("encoded-id", encoding::<Graph>(keys))
        .run();
    Race::new("base64url: parse", COUNT)
        .job("base64", parsing(keys, to_graph, from_graph))
        .job("encoded-id", parsing_ours::<Graph>(keys))
        .run();
    Race::new("global: encode", COUNT)
        .job("base64", each(keys, |key| keep(&to_global(key))))
        .job("encoded-id", encoding::<Global>(keys))
        .run();
    Race::new("global: parse", COUNT)
        .job("base64", parsing(keys, to_global, from_global))
        .job("encoded-id", parsing_ours::<Global>(keys))
        .run();
}
