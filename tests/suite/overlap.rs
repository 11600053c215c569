//! No text reads as two keys.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use encoded_id::__private::{
    Codec, Form, Format, KeyParts, KeyRange, PartType, Setting, Settings, check_variant,
};
use encoded_id::migration::FormatKind;
use encoded_id::{Entity, Id};
use encoded_id_core::key::{KeyKind, KeyValue, TupleValue};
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
    moves!(i64, integer, (format = "sqids", prefix = "u", separator = "", any_blocklist) => (format = "sealed", prefix = "u"));
    moves!(i64, any_i64, (format = "raw", template = "gid://app/User/{}") => (format = "global", template = "gid://app/User/{}"));
    moves!(i64, any_i64, (format = "global", template = "[\"users\",{}]") => (format = "global"));
    moves!(i32, narrow, (format = "global", template = "User-{}") => (format = "xor", padded));
    moves!(Uuid, uuid, (format = "raw") => (format = "typeid"));
    moves!(Uuid, uuid, (format = "raw") => (format = "sealed", prefix = "user"));
    moves!(Uuid, uuid, (format = "typeid", prefix = "user") => (format = "sealed", prefix = "user"));
    moves!(Uuid, uuid, (format = "sealed", prefix = "user") => (format = "sealed", prefix = "user", caseless));
    moves!(i64, any_i64, (format = "sealed", prefix = "user") => (format = "sealed", prefix = "user", caseless));
    type Pair = (i64, i32);
    let pair = |rng: &mut Rng| (integer(rng), narrow(rng));
    moves!(Pair, pair, (format = "raw") => (format = "sealed", prefix = "u"));
    moves!(Pair, pair, (format = "global") => (format = "sealed", prefix = "u", caseless));
    moves!(Pair, pair, (format = "raw") => (format = "hashids"));
    moves!(Pair, pair, (format = "hashids", lead = 123, prefix = "user", min_length = 24) => (format = "sealed", prefix = "u"));
    moves!(Pair, pair, (format = "raw", template = "gid://app/User/{}/{}") => (format = "global", template = "gid://app/User/{}/{}"));
    moves!(Pair, pair, (format = "sealed", prefix = "user") => (format = "sealed", prefix = "user", caseless));
    moves!(i32, narrow, (format = "raw") => (format = "sealed", prefix = "u", accept(format = "hashids", min_length = 12)));
    moves!(i32, narrow, (format = "hashids", min_length = 12) => (format = "sealed", prefix = "u", accept(format = "raw")));
    moves!(i64, integer, (format = "hashids", salt = "users") => (format = "hashids", salt = "users", lead = 42, min_length = 6));
}

/// The derive takes one pair of forms at a time. To try thousands, this builds them as it does.
#[test]
fn no_pair_that_compiles_reads_a_text_as_two_keys() {
    let (mut rng, _guard) = (Rng::with_seed(7), ring(SECRET).enter());
    let (mut allowed, mut caught) = (0, 0);
    for _ in 0..20_000 {
        let count = rng.choice([1, 1, 2, 3]).unwrap();
        let types = [PartType::ALL, &[PartType::I32, PartType::I64]].concat();
        let ty = KeyParts::new(&Vec::from_iter((0..count).map(|_| *rng.choice(&types).unwrap())));
        let any_max =
            |rng: &mut Rng| (ty.is_integer() && rng.bool()).then(|| rng.u64(..) >> rng.u32(..64));
        let (keys, max_key) = (KeyRange { parts: ty, max: any_max(&mut rng) }, any_max(&mut rng));
        let [a, b] = [(); 2].map(|()| any_form(&mut rng));
        let form = |(namespace, format), name, max_key, group| Form {
            name,
            namespace,
            format,
            rollback: false,
            max_key,
            group,
        };
        let codec = |current, accepted: Vec<_>| {
            &*Box::leak(Box::new(Codec { keys, current, accepted: accepted.leak() }))
        };
        let alone = [codec(form(a, "a", None, 0), vec![]), codec(form(b, "b", None, 0), vec![])];
        let both = codec(form(a, "a", None, 0), vec![form(b, "b", max_key, 1)]);
        if both.check_max_key().is_some() || alone.iter().any(|codec| codec.check_form(0).is_some())
        {
            continue;
        }

        // Each form's ids and global ids must be their own keys to the entity that reads both.
        let (mut is_ambiguous, mut is_shared) = (false, false);
        for (index, own) in alone.repeat(20).into_iter().enumerate() {
            let keys = if index % 2 == 0 { keys } else { keys.up_to(max_key) };
            let key = any_key(&mut rng, keys);
            let Ok(text) = own.current.format.write(key.view(), keys, None) else { continue };
            let Ok(global) = own.global_id(key.view()) else { continue };
            let other = alone[1 - index % 2];
            is_shared |= other.parse(&text, None).is_ok() || other.parse_global_id(&global).is_ok();
            // A bare string key that looks like another form's id is never issued.
            let is_issued = !(ty.is(KeyKind::String) && own.current.format.is_bare());
            let read = [
                both.parse(&text, None).ok().filter(|_| is_issued),
                both.parse_global_id(&global).ok(),
            ];
            is_ambiguous |= read.into_iter().flatten().any(|read| read.key != key);
        }
        let what = || {
            let show = |(_, format)| Described(format, keys);
            format!(
                "{} in {} and {} in {}, for {ty} up to {:?}",
                show(a),
                a.0,
                show(b),
                b.0,
                keys.max
            )
        };
        let compiles = both.check_form(1).is_none();
        assert!(!(compiles && is_ambiguous), "{}", what());
        let variants_compile =
            check_variant(&[("A", alone[0]), ("B", alone[1])], 1, true).is_none();
        assert!(!(variants_compile && is_shared), "{}", what());
        allowed += usize::from(compiles);
        caught += usize::from(is_ambiguous);
    }
    assert!(allowed > 1_000 && caught > 100, "{allowed} allowed, {caught} caught");
}

const TEMPLATES: &[&str] = &[
    "{}",
    "1{}",
    "{}1",
    "1{}1",
    "{}11",
    "-{}",
    "a:{}",
    "a:1{}",
    "b:{}0",
    "ab:{}",
    "a_{}",
    "Y{}",
    "YTox{}",
    "{}:{}",
    "{}-{}",
    "{}--{}",
    "a:{}:{}",
    "a:{}-{}",
    "a:1:{}/{}",
    "{}a{}",
    "1{}:{}",
    "{}:{}:{}",
    "a:{}:{}-{}",
];

/// A namespace and a format.
fn any_form(rng: &mut Rng) -> (&'static str, Format) {
    // Some digests are close to each other, and to the bytes of a number or a short global id.
    let near = [
        *b"Scheme:1",
        *b"....ab:1",
        URL_SAFE_NO_PAD.decode("12345678900").unwrap().try_into().unwrap(),
    ];
    let digest = u64::from_be_bytes(rng.choice(near).unwrap()) ^ rng.u64(..) >> rng.u32(..64);
    let often = [FormatKind::Xor, FormatKind::Xor, FormatKind::Raw, FormatKind::Global];
    let kind = rng.choice([FormatKind::ALL, &often].concat()).unwrap();
    let namespace = rng.choice(["ab", "a", "a1", "Scheme", "reaction/shop", "\u{4cd}"]).unwrap();
    let options = [
        ("prefix", Setting::Text(rng.choice(["a", "ab", "1"]).unwrap())),
        (rng.choice(["padded", "url_safe", "caseless", "any_blocklist"]).unwrap(), Setting::Flag),
        (
            rng.choice(["separator", "", ""]).unwrap(),
            Setting::Text(rng.choice(["", "b", "-", "b_"]).unwrap()),
        ),
        (
            rng.choice(["seps", "", ""]).unwrap(),
            Setting::Text(rng.choice(["", "012", "a9"]).unwrap()),
        ),
        (rng.choice(["template", ""]).unwrap(), Setting::Text(rng.choice(TEMPLATES).unwrap())),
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
    (namespace, Format::new(kind, Settings { digest, namespace, options }))
}

fn any_key(rng: &mut fastrand::Rng, keys: KeyRange) -> KeyValue {
    if keys.parts.is_tuple() {
        let mut tuple = TupleValue::default();
        for (index, &ty) in keys.parts.types().iter().enumerate() {
            tuple.set(index, any_key(rng, KeyRange::of(ty)).view());
        }
        return KeyValue::Tuple(tuple);
    }
    match (keys.parts.first(), rng.u8(..4)) {
        (PartType::String, _) => {
            KeyValue::Text((0..rng.usize(1..9)).map(|_| rng.alphanumeric()).collect())
        }
        (PartType::Uuid, _) => KeyValue::Uuid(Uuid::from_u128(rng.u128(..))),
        (PartType::ObjectId, _) => KeyValue::ObjectId(std::array::from_fn(|_| rng.u8(..))),
        (_, 0) => KeyValue::Integer(rng.i128(-3..10)),
        (_, 1) => KeyValue::Integer(rng.i128(12_345_678_900..12_345_679_900)),
        (_, 2) => KeyValue::Integer(rng.u64(..=keys.max.unwrap_or(u64::MAX)).into()),
        _ => KeyValue::Integer(any_i64(rng).into()),
    }
}

struct Described(Format, KeyRange);

impl std::fmt::Display for Described {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.describe(self.1, f)
    }
}
