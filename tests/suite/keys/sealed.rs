//! `sealed`, for strings, ObjectIds and tuples.

use encoded_id::catalog::Key;
use encoded_id::{ErrorKind, Id};
use encoded_id_tests::{OTHER_SECRET, SECRET, entity, entry, id, ring};
use fastrand::Rng;
use fpe::ff1::{BinaryNumeralString, FF1};
use sha2::{Digest, Sha256};

use super::{key_of, line, vectors};

const BASE62: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const BASE28: &[u8] = b"23456789bcdfghjkmnpqrstvwxyz";
const SEALED: &str = "format = 'sealed', prefix = 'l'";

/// The digits of a big-endian number, the least significant first.
fn digits(number: &[u8], base: usize) -> Vec<usize> {
    let mut digits = Vec::new();
    for &byte in number {
        let mut carry = usize::from(byte);
        for digit in &mut digits {
            let sum = *digit * 256 + carry;
            (*digit, carry) = (sum % base, sum / base);
        }
        while carry > 0 {
            digits.push(carry % base);
            carry /= base;
        }
    }
    digits
}

/// The id of `Line` that has this plaintext, by the `fpe` crate.
fn oracle(plain: &[u8], letters: &[u8], alphabet: &[u8]) -> String {
    let mut tweak = Sha256::digest("Line")[..8].to_vec();
    tweak.iter_mut().zip(letters).for_each(|(byte, letter)| *byte ^= letter);
    // That crate takes each byte's least significant bit first.
    let flip = |bytes: &[u8]| bytes.iter().map(|byte| byte.reverse_bits()).collect::<Vec<_>>();
    let ff1 = FF1::<aes::Aes128>::new(&std::array::from_fn::<_, 16, _>(|at| at as u8), 2).unwrap();
    let sealed = ff1.encrypt(&tweak, &BinaryNumeralString::from_bytes_le(&flip(plain))).unwrap();
    let mut own = digits(&flip(&sealed.to_bytes_le()), alphabet.len());
    own.resize(digits(&vec![0xff; plain.len()], alphabet.len()).len(), 0);
    "l_".chars().chain(own.iter().rev().map(|&digit| alphabet[digit].into())).collect()
}

#[test]
fn the_vectors_match_both_ways() {
    for row in vectors(include_str!("../../vectors/sealed-keys.jsonl")) {
        let _guard = ring(row["secret"].as_str().unwrap()).enter();
        for (option, body) in [("", "body"), (", caseless", "caseless_body")] {
            let (name, ty) = (&row["name"], &row["key_type"]);
            let entry = entry(&format!(
                r#"name = {name}, key = {ty}, format = "sealed", prefix = "o"{option}"#
            ));
            let (key, text) =
                (key_of(entry, &row["key"]), format!("o_{}", row[body].as_str().unwrap()));
            assert_eq!(entry.encode(&key).unwrap(), text, "{row}");
            assert_eq!(entry.decode(&text).unwrap(), (key, None));
        }
    }
}

#[test]
fn every_length_of_a_string_agrees_with_fpe() {
    let (mut rng, _guard) = (Rng::with_seed(30), ring(SECRET).enter());
    for (option, alphabet) in [("", BASE62), (", caseless", BASE28)] {
        let entry = line("String", &format!("{SEALED}{option}"));
        for len in (8..=1024).step_by(8) {
            let key: String =
                (0..rng.usize((len - 8).max(5)..len) - 4).map(|_| rng.alphanumeric()).collect();
            let mut plain = [&[0; 4], key.as_bytes()].concat();
            plain.resize(len, 0xff);
            let (key, text) = (Key::Text(key), oracle(&plain, b"s", alphabet));
            assert_eq!(entry.encode(&key).unwrap(), text, "{len}");
            assert_eq!(entry.decode(&text).unwrap().0, key);
        }
    }
}

#[test]
fn every_length_of_a_tuple_agrees_with_fpe() {
    let (mut rng, _guard) = (Rng::with_seed(31), ring(SECRET).enter());
    let mut lengths = std::collections::BTreeSet::new();
    for _ in 0..600 {
        let is_wide = rng.bool();
        let (mut names, mut letters, mut parts, mut plain) = (vec![], vec![], vec![], vec![0; 4]);
        for _ in 0..rng.usize(2..=4) {
            let (bits, number) = (rng.u128(..).to_be_bytes(), rng.i32(..));
            let wide = i64::from(number) << 31 | 1 << 40;
            let (name, letter, part, bytes): (_, _, _, &[u8]) = match rng.u8(..3) {
                0 if is_wide => ("i64", b'i', Key::Integer(wide.into()), &wide.to_be_bytes()),
                0 => ("i64", b'i', Key::Integer(number.into()), &number.to_be_bytes()),
                1 => ("Uuid", b'u', Key::Uuid(uuid::Uuid::from_bytes(bits)), &bits),
                _ => ("ObjectId", b'o', Key::ObjectId(*bits.first_chunk().unwrap()), &bits[..12]),
            };
            names.push(name);
            letters.push(letter);
            parts.push(part);
            plain.extend(bytes);
        }
        let (option, alphabet) = rng.choice([("", BASE62), (", caseless", BASE28)]).unwrap();
        let entry = line(&format!("({})", names.join(", ")), &format!("{SEALED}{option}"));
        let (key, text) = (Key::Tuple(parts), oracle(&plain, &letters, alphabet));
        assert_eq!(entry.encode(&key).unwrap(), text, "{names:?}");
        assert_eq!(entry.decode(&text).unwrap().0, key);
        lengths.insert(plain.len());
    }
    assert!(lengths.into_iter().eq((12..=68).step_by(4)));
}

#[test]
fn a_plaintext_that_no_key_has_is_a_forgery() {
    let _guard = ring(SECRET).enter();
    let wide = |a: i64, b: i64| [&[0; 4][..], &a.to_be_bytes(), &b.to_be_bytes()].concat();
    let cases: [(&str, &[u8], &[u8]); 11] = [
        ("String", b"s", b"\0\0\0\0\xff\xff\xff\xff"),
        ("String", b"s", b"\0\0\0\0abcd"),
        ("String", b"s", b"\0\0\0\0a\xff\0\xff"),
        ("String", b"s", b"\0\0\0\x01abc\xff"),
        ("String", b"s", b"\0\0\0\0a\xc3\xff\xff"),
        ("String", b"s", b"\0\0\0\0abc\xff\xff\xff\xff\xff\xff\xff\xff\xff"),
        ("String", b"s", b"\0\0\0\0abcdefghijk\xff\xff\xff\xff\xff\xff\xff\xff\xff"),
        ("(String, i32)", b"si", b"\0\0\0\0abcdefg\xff\0\0\0\x01"),
        ("(i64, i64)", b"ii", &wide(3, -17)),
        ("(i64, i32)", b"ii", &wide(3, 1 << 40)),
        ("(i32, i16)", b"ii", b"\0\0\0\0\0\0\0\x03\0\x01\0\0"),
    ];
    let forged = line("String", SEALED).decode("l_00000000000").unwrap_err();
    assert_eq!(forged.kind(), ErrorKind::Unauthentic);
    for (key, letters, plain) in cases {
        let (entry, text) = (line(key, SEALED), oracle(plain, letters, BASE62));
        assert_eq!(entry.decode(&text).unwrap_err(), forged, "{plain:?}");
        assert_eq!(entry.decode_all(&[text])[0], Err(forged.clone()));
    }
    assert_eq!(
        line("String", SEALED).decode(&format!("l_{}", "z".repeat(33))).unwrap_err(),
        forged
    );
    assert!(line("(i64, i64)", SEALED).decode(&oracle(&wide(3, 1 << 40), b"ii", BASE62)).is_ok());
}

#[test]
fn what_is_too_long_or_of_no_length_is_refused() {
    let _guard = ring(SECRET).enter();
    let entry = line("String", SEALED);
    let longest = entry.encode(&Key::Text("k".repeat(1019))).unwrap();
    let error = entry.encode(&Key::Text("k".repeat(1020))).unwrap_err();
    assert!(
        error.kind() == ErrorKind::InvalidKey && error.to_string().contains("1,024"),
        "{error}"
    );
    assert_eq!(entry.encode(&Key::Text(String::new())).unwrap_err().kind(), ErrorKind::InvalidKey);

    let kind = |len| entry.decode(&format!("l_{}", "A".repeat(len))).unwrap_err().kind();
    let valid: Vec<_> = (1..2_000).filter(|&len| kind(len) != ErrorKind::Length).collect();
    assert_eq!((valid.len(), &valid[..3], valid[127] + 2), (128, &[11, 22, 33][..], longest.len()));
    assert_eq!(
        entry.decode(&format!("l_{}-", "A".repeat(32))).unwrap_err().kind(),
        ErrorKind::Character
    );

    let pair = line("(i32, i16)", SEALED);
    for parts in [vec![1], vec![1, 2, 3], vec![1, 2, 3, 4, 5], vec![1, 1 << 20]] {
        let key = Key::Tuple(parts.into_iter().map(Key::Integer).collect());
        assert_eq!(pair.encode(&key).unwrap_err().kind(), ErrorKind::InvalidKey);
        assert!(pair.encode_all(&[key])[0].is_err());
    }
    assert!(line("i32", SEALED).encode(&Key::Tuple(vec![Key::Integer(1)])).is_err());
}

#[test]
fn batches_and_older_secrets_agree_with_one_at_a_time() {
    let mut rng = Rng::with_seed(32);
    for ty in ["String", "ObjectId", "(i64, i64)", "(i64, i64, i64)", "(String, i64)"] {
        let entry = line(ty, SEALED);
        let mut any = || {
            let (text, number) = ("é".repeat(rng.usize(1..20)), crate::any_i64(&mut rng));
            match ty {
                "String" => text,
                "ObjectId" => format!("{:024x}", rng.u128(..) >> 32),
                "(i64, i64)" => format!("[1,{number}]"),
                "(i64, i64, i64)" => format!("[1,{number},-1]"),
                _ => format!("[\"{text}\",{number}]"),
            }
        };
        let keys: Vec<_> = (0..300).map(|_| entry.parse_key(&any()).unwrap()).collect();
        let [old, new] = [OTHER_SECRET, SECRET].map(|secret| {
            let _guard = ring(secret).enter();
            let ids = entry.encode_all(&keys);
            assert!(keys.iter().map(|key| entry.encode(key)).eq(ids.iter().cloned()));
            ids.into_iter().map(Result::unwrap).collect::<Vec<_>>()
        });
        let _guard = ring(&format!("{SECRET},{OTHER_SECRET}")).enter();
        let mixed: Vec<_> =
            old.iter().zip(&new).map(|(old, new)| if rng.bool() { old } else { new }).collect();
        assert!(entry.decode_all(&mixed).into_iter().map(Result::unwrap).eq(keys.iter().cloned()));
        assert_eq!(entry.decode(&old[0]).unwrap().1.unwrap().retired_secret(), Some(1));
    }
}

#[test]
fn raw_and_global_string_keys_move_to_sealed() {
    entity!(Raw: String, name = "Line", format = "raw");
    entity!(Global: String, name = "Line", format = "global");
    entity!(Moved: String, name = "Line", format = "sealed", prefix = "l", accept(format = "raw"), accept(format = "global"));
    entity!(Back: String, name = "Line", format = "raw", accept(format = "sealed", prefix = "l"));
    let _guard = ring(SECRET).enter();
    for key in ["S44MizvckTaCQa4GR", "l_short", "l_0000000000-", "L_00000000000"] {
        let own = id::<Moved>(key);
        for text in [own.encode(), id::<Raw>(key).encode(), id::<Global>(key).encode()] {
            assert_eq!(Id::parse(&text).as_ref(), Ok(&own));
        }
        for text in [own.global_id(), id::<Raw>(key).global_id()] {
            assert_eq!(Id::from_global_id(&text).as_ref(), Ok(&own));
        }
    }

    assert!(Id::<Moved>::parse(&"k".repeat(1_019)).unwrap().try_encode().is_ok());
    assert_eq!(Id::<Moved>::parse(&"k".repeat(1_020)).unwrap_err().kind(), ErrorKind::TooLong);

    // A key that looks like a sealed id has only its own sealed id.
    let key = "l_00000000000";
    assert_eq!(Id::<Moved>::parse(&id::<Moved>(key).encode()).unwrap().db_id(), key);
    assert_eq!(Id::<Moved>::parse(key).unwrap_err().kind(), ErrorKind::Unauthentic);
    assert_eq!(Id::<Back>::parse(key).unwrap_err().kind(), ErrorKind::Unauthentic);
    let global = id::<Raw>(key).global_id();
    assert_eq!(Id::<Moved>::from_global_id(&global).unwrap_err().kind(), ErrorKind::Unauthentic);
    assert!(Id::<Moved>::parse(&global).is_err());
    assert_eq!(id::<Back>(key).try_encode().unwrap_err().kind(), ErrorKind::InvalidKey);
    assert_eq!(id::<Back>(key).try_global_id().unwrap_err().kind(), ErrorKind::InvalidKey);
    let sealed = id::<Moved>("k").encode();
    assert_eq!(Id::<Back>::parse(&sealed).unwrap().db_id(), "k");
    drop(_guard);
    assert_eq!(Id::<Back>::parse(&sealed).unwrap_err().kind(), ErrorKind::NoKeyring);
}
