//! The races of ObjectIds, sealed strings and tuples, for `ids.rs`.

use bson::oid::ObjectId;
use encoded_id::{Entity, Id};
use fpe::ff1::{BinaryNumeralString, FF1};
use num_bigint::BigUint;
use sha2::{Digest, Sha256};
use uuid::Uuid;

use crate::common::Race;
use crate::{COUNT, SealedUuid, each, encoding, keep, map, parsing, parsing_ours};

markers! {
    SealedObjectId(key = "ObjectId", format = "sealed", prefix = "sch");
    SealedPair(key = "(i32, i32)", format = "sealed", prefix = "sch");
    SealedWidePair(key = "(i64, i64)", format = "sealed", prefix = "sch");
    SealedString(key = "String", format = "sealed", prefix = "sch");
    HashidsPair(key = "(i32, i32)", format = "hashids", salt = "Scheme");
    SqidsPair(key = "(i32, i32)", format = "sqids");
}

/// A keyring must be installed.
pub fn run(keys: &[i32], uuids: &[Uuid], strings: &[String]) {
    let pairs = map(keys, |&key| (key, key % 1_000));
    let wide = map(uuids, |key| (key.as_u64_pair().0 as i64, key.as_u64_pair().1 as i64));
    let object_ids = map(uuids, |key| ObjectId::from_bytes(*key.as_bytes().first_chunk().unwrap()));
    Race::new("sealed, other keys: encode", COUNT)
        .job("a UUID", encoding::<SealedUuid>(uuids))
        .job("an ObjectId", encoding::<SealedObjectId>(&object_ids))
        .job("two i32", encoding::<SealedPair>(&pairs))
        .job("two wide i64", encoding::<SealedWidePair>(&wide))
        .run();
    Race::new("sealed, other keys: parse", COUNT)
        .job("a UUID", parsing_ours::<SealedUuid>(uuids))
        .job("an ObjectId", parsing_ours::<SealedObjectId>(&object_ids))
        .job("two i32", parsing_ours::<SealedPair>(&pairs))
        .job("two wide i64", parsing_ours::<SealedWidePair>(&wide))
        .run();

    let fpe = Fpe::new();
    let (seal, open) = (|key: &String| fpe.seal(key), |text: &str| fpe.open(text));
    race::<SealedString>("sealed, a string", "fpe", strings, seal, open);

    let numbers = |&(a, b): &(i32, i32)| [a as u64, b as u64];
    let pair = |numbers: Vec<u64>| (numbers[0] as i32, numbers[1] as i32);
    let harsh = harsh::Harsh::builder().salt("Scheme").build().unwrap();
    let (write, read) =
        (|key: &_| harsh.encode(&numbers(key)), |text: &str| pair(harsh.decode(text).unwrap()));
    race::<HashidsPair>("hashids, a pair", "harsh", &pairs, write, read);
    let sqids = sqids::Sqids::default();
    let (write, read) =
        (|key: &_| sqids.encode(&numbers(key)).unwrap(), |text: &str| pair(sqids.decode(text)));
    race::<SqidsPair>("sqids, a pair", "sqids", &pairs, write, read);
}

/// Races `E` with another crate that gives the same ids.
fn race<E: Entity>(
    title: &str,
    other: &str,
    keys: &[E::Key],
    write: impl Fn(&E::Key) -> String,
    read: impl Fn(&str) -> E::Key,
) {
    assert_eq!(Id::<E>::from_db_id(keys[0].clone()).encode(), write(&keys[0]));
    Race::new(&format!("{title}: encode"), COUNT)
        .job("encoded-id", encoding::<E>(keys))
        .job(other, each(keys, |key| keep(&write(key))))
        .run();
    Race::new(&format!("{title}: parse"), COUNT)
        .job("encoded-id", parsing_ours::<E>(keys))
        .job(other, parsing(keys, &write, read))
        .run();
}

/// Sealed ids of strings of 12 to 19 bytes, by the `fpe` and `num-bigint` crates.
struct Fpe {
    cipher: FF1<aes::Aes128>,
    tweak: [u8; 8],
}

impl Fpe {
    const DIGITS: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

    fn new() -> Self {
        let mut tweak = *Sha256::digest("Scheme").first_chunk().unwrap();
        tweak[0] ^= b's';
        let secret: [u8; 16] = std::array::from_fn(|index| index as u8);
        Self { cipher: FF1::new(&secret, 2).unwrap(), tweak }
    }

    fn seal(&self, key: &str) -> String {
        let mut plain = [0xff; 24];
        plain[..4].fill(0);
        plain[4..4 + key.len()].copy_from_slice(key.as_bytes());
        let sealed = bytes(self.cipher.encrypt(&self.tweak, &numerals(plain)).unwrap());
        let mut digits = BigUint::from_bytes_be(&sealed).to_radix_le(62);
        digits.resize(33, 0);
        let body = digits.iter().rev().map(|&digit| char::from(Self::DIGITS[usize::from(digit)]));
        "sch_".chars().chain(body).collect()
    }

    fn open(&self, text: &str) -> String {
        let digit = |byte| Self::DIGITS.binary_search(&byte).unwrap() as u8;
        let digits: Vec<_> = text.strip_prefix("sch_").unwrap().bytes().map(digit).collect();
        let number = BigUint::from_radix_be(&digits, 62).unwrap().to_bytes_be();
        let mut sealed = [0; 24];
        sealed[24 - number.len()..].copy_from_slice(&number);
        let plain = bytes(self.cipher.decrypt(&self.tweak, &numerals(sealed)).unwrap());
        let key = plain.strip_prefix(&[0; 4]).unwrap().split(|&byte| byte == 0xff).next();
        str::from_utf8(key.unwrap()).unwrap().to_owned()
    }
}

// That crate takes each byte's least significant bit first.
fn numerals(bytes: [u8; 24]) -> BinaryNumeralString {
    BinaryNumeralString::from_bytes_le(&bytes.map(u8::reverse_bits))
}

fn bytes(numerals: BinaryNumeralString) -> [u8; 24] {
    <[u8; 24]>::try_from(numerals.to_bytes_le()).unwrap().map(u8::reverse_bits)
}
