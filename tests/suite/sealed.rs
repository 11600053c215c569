use encoded_id::{Entity, ErrorKind, Keyring};
use encoded_id_tests::{OTHER_SECRET, SEALED, SECRET, entity, entry, is_pair, ring, rows};
use fpe::ff1::{FF1, FlexibleNumeralString};
use sha2::{Digest, Sha256};
use uuid::Uuid;

use crate::{any_i64, id};

entity!(Scheme: i64, name = "Scheme", format = "sealed", prefix = "sch");
entity!(Scheme32: i32, name = "Scheme", format = "sealed", prefix = "sch");
entity!(Address: i64, name = "Address", format = "sealed", prefix = "adr");
entity!(Societe: i64, name = "Société", format = "sealed", prefix = "abcdefghijklmn16");

entity!(Token: Uuid, name = "Token", format = "sealed", prefix = "abcdefghijklmn16");

entity!(Spoken: i64, name = "Scheme", format = "sealed", prefix = "sch", caseless);
entity!(SpokenToken: Uuid, name = "Token", format = "sealed", prefix = "abcdefghijklmn16", caseless);

const BASE62: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

#[track_caller]
fn both_ways<E: Entity>(ring: &Keyring, key: E::Key, text: &str) {
    assert_eq!(ring.encode(&id::<E>(key.clone())).unwrap(), text);
    assert_eq!(ring.parse::<E>(text).unwrap().db_id(), key);
}

/// The ciphertext of `bits` bits, by the `fpe` crate, the most significant first.
fn encrypt(secret: &[u8; 16], name: &str, plain: u128, bits: u32) -> Vec<u16> {
    let bit = |bit| plain.unbounded_shr(bit) as u16 & 1;
    let numerals = FlexibleNumeralString::from((0..bits).rev().map(bit).collect::<Vec<_>>());
    let ff1 = FF1::<aes::Aes128>::new(secret, 2).unwrap();
    ff1.encrypt(&Sha256::digest(name)[..8], &numerals).unwrap().into()
}

fn oracle(secret: &[u8; 16], name: &str, plain: u64, bits: u32) -> u128 {
    encrypt(secret, name, plain.into(), bits)
        .into_iter()
        .fold(0, |value, bit| value << 1 | u128::from(bit))
}

/// Doubles a number in `alphabet` for each bit.
fn spell(bits: impl IntoIterator<Item = u16>, alphabet: &[u8], len: usize) -> String {
    let mut digits = vec![0; len];
    for bit in bits {
        let mut carry = usize::from(bit);
        for digit in digits.iter_mut().rev() {
            let sum = *digit * 2 + carry;
            (*digit, carry) = (sum % alphabet.len(), sum / alphabet.len());
        }
        assert_eq!(carry, 0);
    }
    digits.into_iter().map(|digit| char::from(alphabet[digit])).collect()
}

fn base62(value: u128, len: usize) -> String {
    spell((0..128).rev().map(|bit| (value >> bit) as u16 & 1), BASE62, len)
}

#[test]
fn vectors() {
    for [secret, name, key, body] in rows(SEALED) {
        let (ring, key) = (ring(secret), key.parse().unwrap());
        match name {
            "Scheme" => both_ways::<Scheme>(&ring, key, &format!("sch_{body}")),
            _ => both_ways::<Address>(&ring, key, &format!("adr_{body}")),
        }
    }
}

#[test]
fn vectors_of_each_spelling() {
    for [secret, name, key, body, caseless] in rows(include_str!("../vectors/sealed-spellings.tsv"))
    {
        let _guard = ring(secret).enter();
        let ty = if key.len() == 36 {
            "Uuid"
        } else if key.parse::<i64>().is_ok() {
            "i64"
        } else {
            "u64"
        };
        for (option, body) in [("", body), (", caseless", caseless)] {
            let entry = entry(&format!(
                r#"name = "{name}", key = "{ty}", format = "sealed", prefix = "p"{option}"#
            ));
            is_pair(entry, key, &format!("p_{body}"));
        }
    }
}

#[test]
fn uuids_agree_with_fpe() {
    let mut rng = fastrand::Rng::with_seed(6);
    for shift in 0..=256 {
        let (secret, key) = (rng.u128(..), rng.u128(..).unbounded_shr(shift % 129));
        let (ring, bits) =
            (ring(&format!("{secret:032x}")), encrypt(&secret.to_be_bytes(), "Token", key, 160));
        let text = |bits| format!("abcdefghijklmn16_{}", spell(bits, BASE62, 27));
        both_ways::<Token>(&ring, Uuid::from_u128(key), &text(bits.clone()));
        if bits[0] == 0 {
            let past_160_bits = text([vec![1], bits].concat());
            assert_eq!(
                ring.parse::<Token>(&past_160_bits).unwrap_err().kind(),
                ErrorKind::Unauthentic
            );
        }
    }
}

#[test]
fn agrees_with_fpe() {
    fn check<E: Entity<Key = i64>>(prefix: &str, rng: &mut fastrand::Rng) {
        let (secret, key) = (rng.u128(..), any_i64(rng));
        let body = match i32::try_from(key) {
            Ok(key) => base62(oracle(&secret.to_be_bytes(), E::NAME, (key as u32).into(), 64), 11),
            Err(_) => base62(oracle(&secret.to_be_bytes(), E::NAME, key as u64, 96), 17),
        };
        both_ways::<E>(&ring(&format!("{secret:032x}")), key, &format!("{prefix}_{body}"));
    }
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..300 {
        check::<Scheme>("sch", &mut rng);
        check::<Address>("adr", &mut rng);
        check::<Societe>("abcdefghijklmn16", &mut rng);
    }
}

/// `Other` differs from `E` in its name alone.
fn refuses<E: Entity, Other: Entity<Key = E::Key>>(
    key: fn(i64) -> E::Key,
    is_caseless: bool,
    (count, mutated): (i64, i64),
) {
    let (ours, theirs) = (ring(SECRET), ring(OTHER_SECRET));
    for key in (0..count).map(key) {
        let other = ours.encode(&id::<Other>(key.clone())).unwrap();
        for forged in [other, theirs.encode(&id::<E>(key)).unwrap()] {
            assert_eq!(ours.parse::<E>(&forged).unwrap_err().kind(), ErrorKind::Unauthentic);
        }
    }
    for id in (0..mutated).map(key).map(id::<E>) {
        let text = ours.encode(&id).unwrap();
        for at in 0..=text.len() {
            let (before, rest) = text.split_at(at);
            let after = rest.get(1..).unwrap_or_default();
            let edits = (b' '..=b'~')
                .map(char::from)
                .flat_map(|c| [format!("{before}{c}{after}"), format!("{before}{c}{rest}")]);
            for typo in edits.chain([format!("{before}{after}")]).filter(|typo| text != *typo) {
                let expected = (is_caseless && typo.eq_ignore_ascii_case(&text)).then_some(&id);
                assert_eq!(ours.parse::<E>(&typo).ok().as_ref(), expected, "{typo}");
            }
        }
    }
}

fn forgeries_are_refused(count: i64, mutated: i64) {
    entity!(Other: i64, name = "Address", format = "sealed", prefix = "sch");
    entity!(OtherToken: Uuid, name = "Address", format = "sealed", prefix = "abcdefghijklmn16");
    entity!(OtherSpoken: i64, name = "Address", format = "sealed", prefix = "sch", caseless);
    entity!(OtherSpokenToken: Uuid, name = "Address", format = "sealed", prefix = "abcdefghijklmn16", caseless);
    // Every other key is wide.
    let integer = |index: i64| index << (index % 2 * 33);
    let uuid = |index: i64| Uuid::from_u128((index as u128).wrapping_mul(u128::MAX / 0x1_0003));
    refuses::<Scheme, Other>(integer, false, (count, mutated));
    refuses::<Token, OtherToken>(uuid, false, (count, mutated));
    refuses::<Spoken, OtherSpoken>(integer, true, (count, mutated));
    refuses::<SpokenToken, OtherSpokenToken>(uuid, true, (count, mutated));
}

#[test]
fn some_forgeries_and_typos_are_refused() {
    forgeries_are_refused(500, 2);
}

#[test]
#[ignore = "slow unless built with --release"]
fn a_million_forgeries_and_every_typo_of_a_thousand_ids_are_refused() {
    forgeries_are_refused(1_000_000, 1_000);
}

#[test]
fn a_caseless_id_reads_in_every_letter_case() {
    let (ring, text) = (ring(SECRET), "sch_498fnmtcjk8d79");
    both_ways::<Spoken>(&ring, 42, text);
    let mut spellings = vec![String::new()];
    for c in text.chars() {
        let cases = std::collections::BTreeSet::from([c, c.to_ascii_uppercase()]);
        spellings = spellings
            .iter()
            .flat_map(|start| cases.iter().map(move |c| format!("{start}{c}")))
            .collect();
    }
    assert_eq!(spellings.len(), 1 << 11);
    for spelling in spellings {
        let tracked = ring.parse_tracked::<Spoken>(&spelling).unwrap();
        assert_eq!((tracked.id().db_id(), tracked.legacy()), (42, None));
    }
    // The Kelvin sign is a `k` only to Unicode.
    for typo in ["sch_498fnmtcj\u{212a}8d79", "sch_498fnmtcjk8d70", "sch_498fnmtcjk8d7l"] {
        assert_eq!(ring.parse::<Spoken>(typo).unwrap_err().kind(), ErrorKind::Character);
    }
}

#[test]
fn a_failed_check_gives_one_error() {
    entity!(Bounded: i32, name = "Scheme", format = "sealed", prefix = "sch", max_key = 10);
    let (ring, secret) = (ring(SECRET), std::array::from_fn(|index| index as u8));
    let sealed = |plain, bits| oracle(&secret, "Scheme", plain, bits);
    let error = ring.parse::<Scheme>("sch_HUe5s6mbIUG").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unauthentic);

    let bodies = [
        base62(sealed(42, 64), 17),
        base62(sealed(42, 64) + (1 << 64), 11),
        base62(sealed(1 << 40, 96) + (1 << 96), 17),
        base62(sealed(42, 96), 17),
        base62(sealed(-1i64 as u64, 96), 17),
        base62(sealed(1 << 32 | 42, 64), 11),
    ];
    for body in bodies {
        assert_eq!(ring.parse::<Scheme>(&format!("sch_{body}")).unwrap_err(), error);
    }
    let wide = ring.encode(&id::<Scheme>(1i64 << 40)).unwrap();
    assert_eq!(ring.parse::<Scheme32>(&wide).unwrap_err(), error);
    assert_eq!(ring.parse::<Bounded>("sch_HUe5s6mbIUF").unwrap_err(), error);
}

#[test]
fn a_fault_of_shape_is_named() {
    for (text, kind) in [
        ("adr_HUe5s6mbIUF", ErrorKind::WrongType),
        ("HUe5s6mbIUF", ErrorKind::Untyped),
        ("sch_0HUe5s6mbIUF", ErrorKind::Length),
        ("sch_HUe5s6mbIU-", ErrorKind::Character),
        ("sch_HUe5s6mbIU_", ErrorKind::Character),
        ("sch_HUe5s6mbIUF ", ErrorKind::Whitespace),
        ("42", ErrorKind::RawNumber),
    ] {
        let error = ring(SECRET).parse::<Scheme>(text).unwrap_err();
        assert_eq!(error.kind(), kind, "{text}");
        assert!(error.to_string().contains("expected `sch_`"));
    }
}

#[test]
fn rotation_keeps_old_ids_and_reports_them() {
    let rotated = ring(&format!("{OTHER_SECRET},{SECRET}"));
    let old = rotated.parse_tracked::<Scheme>("sch_HUe5s6mbIUF").unwrap();
    assert_eq!(old.id().db_id(), 42);
    assert_eq!(old.legacy().unwrap().retired_secret(), Some(1));

    let new = rotated.encode(&old.id()).unwrap();
    assert_eq!(new, ring(OTHER_SECRET).encode(&old.id()).unwrap());
    assert_eq!(rotated.parse_tracked::<Scheme>(&new).unwrap().legacy(), None);
}

#[test]
fn secrets_are_read_as_people_paste_them_and_never_shown() {
    let pasted = ring(&format!(" {} ,\t{OTHER_SECRET}\r\n", SECRET.to_uppercase()));
    both_ways::<Scheme>(&pasted, 42, "sch_HUe5s6mbIUF");
    assert_eq!(format!("{pasted:?}"), "Keyring { secrets: 2, .. }");

    for (secrets, cause) in [
        (" \n".to_owned(), "the keyring is empty"),
        (OTHER_SECRET[1..].to_owned(), "secret 1 of the keyring has 31 characters"),
        (format!("{OTHER_SECRET},"), "secret 2 of the keyring has 0 characters"),
        (OTHER_SECRET.replacen('f', "+", 1), "not a hex digit"),
        (OTHER_SECRET.replacen('f', "é", 1), "not a hex digit"),
    ] {
        let error = secrets.parse::<Keyring>().unwrap_err();
        let shown = format!("{error} {error:?}");
        assert!(shown.contains(cause) && !shown.contains("d2c3"), "{shown}");
    }
}
