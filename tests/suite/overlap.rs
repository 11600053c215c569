//! No text reads as two keys.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use encoded_id::__private::{Codec, Form, Format, KeyType, Keys, Setting, Settings};
use encoded_id::migration::FormatKind;
use encoded_id::{Entity, Id};
use encoded_id_core::format::Ring;
use encoded_id_core::key::KeyValue;
use encoded_id_tests::{SECRET, any_i64, entity, id, ring};
use fastrand::Rng;
use uuid::Uuid;

/// `New` accepts the ids of `Old`, global ones too, and neither's is ever another key to it.
fn moves<Old: Entity, New: Entity<Key = Old::Key>>(key: impl Fn(&mut Rng) -> Old::Key) {
    let (mut rng, _guard) = (Rng::with_seed(13), ring(SECRET).enter());
    for key in (0..200).map(|_| key(&mut rng)) {
        let (old, new) = (id::<Old>(key.clone()), id::<New>(key));
        for (text, is_legacy) in [(old.encode(), true), (new.encode(), false)] {
            let tracked = Id::<New>::parse_tracked(&text).unwrap();
            assert_eq!((tracked.id(), tracked.legacy().is_some()), (new.clone(), is_legacy));
        }
        for text in [old.global_id(), new.global_id()] {
            assert_eq!(Id::from_global_id(&text).as_ref(), Ok(&new));
        }
    }
}

/// Checks a move from the old options to the new ones, which accept those.
macro_rules! moves {
    ($key:ty, $any:expr, ($($old:tt)*) => ($($new:tt)*)) => {{
        entity!(Old: $key, name = "User", $($old)*);
        entity!(New: $key, name = "User", $($new)*, accept($($old)*));
        moves::<Old, New>($any);
    }};
}

#[test]
fn each_of_these_moves_keeps_every_link() {
    let (integer, narrow) =
        (|rng: &mut Rng| any_i64(rng) & i64::MAX, |rng: &mut Rng| rng.i32(0..) >> rng.u32(..31));
    let uuid = |rng: &mut Rng| Uuid::from_u128(rng.u128(..));
    moves!(i64, integer, (format = "hashids", salt = "users") => (format = "sealed", prefix = "u"));
    moves!(i64, integer, (format = "sqids") => (format = "sealed", prefix = "u", caseless));
    moves!(i64, integer, (format = "hashids", salt = "users", lead = 123, min_length = 24, prefix = "user") => (format = "sealed", prefix = "user"));
    moves!(Uuid, uuid, (format = "raw") => (format = "typeid"));
    moves!(Uuid, uuid, (format = "raw") => (format = "sealed", prefix = "user"));
    moves!(Uuid, uuid, (format = "typeid", prefix = "user") => (format = "sealed", prefix = "user"));
    moves!(Uuid, uuid, (format = "sealed", prefix = "user") => (format = "sealed", prefix = "user", caseless));
    moves!(i64, any_i64, (format = "sealed", prefix = "user") => (format = "sealed", prefix = "user", caseless));
    moves!(i32, narrow, (format = "raw") => (format = "sealed", prefix = "u", accept(format = "hashids", min_length = 12)));
    moves!(i32, narrow, (format = "hashids", min_length = 12) => (format = "sealed", prefix = "u", accept(format = "raw")));
    moves!(i64, integer, (format = "hashids", salt = "users") => (format = "hashids", salt = "users", lead = 42, min_length = 6));
}

/// The derive takes one pair of forms at a time. To try thousands, this builds them as it does.
#[test]
fn no_pair_that_compiles_reads_a_text_as_two_keys() {
    let (mut rng, ring) = (fastrand::Rng::with_seed(7), SECRET.parse::<Ring>().unwrap());
    let (mut allowed, mut caught) = (0, 0);
    for _ in 0..4_000 {
        let types = [
            KeyType::I16,
            KeyType::I32,
            KeyType::I64,
            KeyType::U32,
            KeyType::U64,
            KeyType::String,
            KeyType::Uuid,
        ];
        let ty = rng.choice(types).unwrap();
        let keys =
            Keys { ty, max: (ty.is_integer() && rng.bool()).then(|| rng.u64(..) >> rng.u32(..64)) };
        let [a, b] = [(); 2].map(|()| any_format(&mut rng));
        let max_key = (ty.is_integer() && rng.bool()).then(|| rng.u64(..) >> rng.u32(..64));
        let form = |namespace, format, max_key, reading| Form {
            name: "",
            namespace,
            format,
            rollback: false,
            max_key,
            reading,
        };
        let codec = Codec {
            keys,
            current: form("a", a, None, 0),
            accepted: vec![form("b", b, max_key, 1)].leak(),
        };
        let kinds = [a.kind(), b.kind()];
        let gives_way = ty == KeyType::String
            && kinds.contains(&FormatKind::Raw)
            && !kinds.contains(&FormatKind::Base64Url);
        if codec.check_max_key().is_some()
            || !kinds.iter().all(|kind| kind.spec().takes(ty))
            || gives_way
        {
            continue;
        }

        let mut texts = Vec::new();
        for format in [a, b].repeat(20) {
            texts.extend(format.write(any_key(&mut rng, keys).view(), keys, Some(&ring)));
        }
        let ambiguous = texts.iter().any(|text| {
            match [(a, keys), (b, keys.up_to(max_key))]
                .map(|(format, keys)| format.read(text, keys, Some(&ring)))
            {
                [Ok(a), Ok(b)] => a.key != b.key,
                _ => false,
            }
        });
        let compiles = codec.check_form(1).is_none();
        assert!(!(compiles && ambiguous), "{kinds:?} for {ty:?} up to {:?}", keys.max);
        allowed += usize::from(compiles);
        caught += usize::from(ambiguous);
    }
    assert!(allowed > 1_000 && caught > 100, "{allowed} allowed, {caught} caught");
}

fn any_format(rng: &mut fastrand::Rng) -> Format {
    // Some digests are close to each other, and to the bytes of a number or a short global id.
    let near = [
        *b"Scheme:1",
        *b"....ab:1",
        URL_SAFE_NO_PAD.decode("12345678900").unwrap().try_into().unwrap(),
    ];
    let digest = u64::from_be_bytes(rng.choice(near).unwrap()) ^ rng.u64(..) >> rng.u32(..64);
    let kind =
        if rng.u8(..3) == 0 { FormatKind::Xor } else { *rng.choice(FormatKind::ALL).unwrap() };
    let namespace = rng.choice(["ab", "a", "a1", "Scheme", "reaction/shop", "\u{4cd}"]).unwrap();
    let options = [
        ("prefix", Setting::Text(rng.choice(["a", "ab"]).unwrap())),
        (rng.choice(["padded", "url_safe", "caseless"]).unwrap(), Setting::Flag),
        ("salt", Setting::Text(rng.choice(["", "users"]).unwrap())),
        (
            "alphabet",
            Setting::Text(rng.choice(["", "0123456789abcdef", "ab_-0123456789AQgw"]).unwrap()),
        ),
        ("min_length", Setting::Integer(rng.choice([0, 4, 6, 11, 12]).unwrap())),
        (rng.choice(["lead", ""]).unwrap(), Setting::Integer(rng.u64(..2))),
    ];
    // Only `sealed` must have a prefix.
    let options = &options[usize::from(kind != FormatKind::Sealed && rng.bool())..];
    Format::new(kind, Settings { digest, namespace, options })
}

fn any_key(rng: &mut fastrand::Rng, keys: Keys) -> KeyValue {
    match (keys.ty, rng.u8(..4)) {
        (KeyType::String, _) => {
            KeyValue::Text((0..rng.usize(1..9)).map(|_| rng.alphanumeric()).collect())
        }
        (KeyType::Uuid, _) => KeyValue::Uuid(Uuid::from_u128(rng.u128(..))),
        (_, 0) => KeyValue::Integer(rng.i128(0..10)),
        (_, 1) => KeyValue::Integer(rng.i128(12_345_678_900..12_345_679_900)),
        (_, 2) => KeyValue::Integer(rng.u64(..=keys.max.unwrap_or(u64::MAX)).into()),
        _ => KeyValue::Integer(any_i64(rng).into()),
    }
}
