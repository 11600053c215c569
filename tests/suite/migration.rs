use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use encoded_id::__private::{Codec, Form, Format, KeyType, Keys, Setting, Settings};
use encoded_id::migration::FormatKind;
use encoded_id::{Entity, ErrorKind, Id};
use encoded_id_core::format::Ring;
use encoded_id_core::key::KeyValue;
use encoded_id_tests::{SECRET, entity, ring};
use uuid::Uuid;

use crate::{any_i64, both_ways, id, refusal};

entity!(Product: String, name = "CatalogProduct", format = "raw", accept(format = "global", namespace = "reaction/catalogProduct"));
entity!(Development: i32, name = "Development", max_key = 16_777_215, accept(name = "Scheme"));

const KEY: &str = "S44MizvckTaCQa4GR";
const OPAQUE: &str = "cmVhY3Rpb24vY2F0YWxvZ1Byb2R1Y3Q6UzQ0TWl6dmNrVGFDUWE0R1I=";

#[track_caller]
fn tracked<E: Entity>(text: &str) -> (E::Key, Option<(&'static str, FormatKind)>) {
    let tracked = Id::<E>::parse_tracked(text).unwrap();
    (tracked.id().db_id(), tracked.legacy().map(|legacy| (legacy.name(), legacy.format())))
}

#[test]
fn a_rename_reads_both_names() {
    entity!(Scheme: i32, name = "Scheme");
    assert_eq!(tracked::<Development>("h1am9g"), (42, Some(("Scheme", FormatKind::Xor))));
    assert_eq!(tracked::<Development>(&id::<Development>(42).encode()), (42, None));
    assert_eq!(refusal::<Development>("II_vVw"), ErrorKind::OutOfRange);
    assert_eq!(Id::<Development>::from_global_id(&id::<Scheme>(42).global_id()), Ok(id(42)));
}

#[test]
fn old_integer_urls_read_as_those_keys() {
    entity!(Scheme: i32, name = "Scheme", accept(format = "raw"));
    for key in [42, 123_456, 12_345_678, -1_000_000_000] {
        assert_eq!(tracked::<Scheme>(&key.to_string()), (key, Some(("Scheme", FormatKind::Raw))));
    }
    both_ways::<Scheme>(42, "h1am9g");
    assert_eq!(refusal::<Scheme>("h1am9"), ErrorKind::Length);
    assert_eq!(refusal::<Scheme>("4294967338"), ErrorKind::OutOfRange);
}

#[test]
fn xor_moves_to_sealed() {
    entity!(Scheme: i32, name = "Scheme", format = "sealed", prefix = "sch", accept(format = "xor"));
    let ring = ring(SECRET);
    let old = ring.parse_tracked::<Scheme>("h1am9g").unwrap();
    assert_eq!(old.legacy().unwrap().format(), FormatKind::Xor);
    assert_eq!(ring.encode(&old.id()).unwrap(), "sch_HUe5s6mbIUF");
    assert_eq!(ring.parse::<Scheme>("sch_HUe5s6mbIUG").unwrap_err().kind(), ErrorKind::Unauthentic);
}

#[test]
fn an_older_form_can_end_at_a_key() {
    entity!(Old: i32, name = "Scheme");
    entity!(Scheme: i32, name = "Scheme", format = "sealed", prefix = "sch", accept(format = "xor", max_key = 42), accept(format = "raw", max_key = 7));
    let reads = |key: i32| {
        let old = id::<Old>(key);
        [
            Id::parse(&old.encode()),
            Id::from_global_id(&old.global_id()),
            Id::parse(&key.to_string()),
        ]
        .map(|read| read == Ok(id::<Scheme>(key)))
    };
    assert_eq!(
        [7, 42, 43, -1].map(reads),
        [[true; 3], [true, true, false], [false; 3], [false; 3]]
    );
    assert!(
        serde_json::from_str::<Id<Scheme>>("7").is_ok()
            && serde_json::from_str::<Id<Scheme>>("8").is_err()
    );
    assert!(ring(SECRET).encode(&id::<Scheme>(43)).is_ok());
}

#[test]
fn opaque_and_raw_are_one_id() {
    assert_eq!(
        tracked::<Product>(OPAQUE),
        (KEY.into(), Some(("CatalogProduct", FormatKind::Global)))
    );
    assert_eq!(tracked::<Product>(KEY), (KEY.into(), None));
    assert_eq!(Id::from_global_id(OPAQUE), Ok(id::<Product>(KEY)));
    assert_eq!(refusal::<Product>(&STANDARD.encode("reaction/cart:abc")), ErrorKind::WrongType);
    assert_eq!(refusal::<Product>(&STANDARD.encode("reaction/catalogProduct:")), ErrorKind::Empty);
    both_ways::<Product>(STANDARD.encode("User:1"), &STANDARD.encode("User:1"));
}

#[test]
fn a_raw_key_that_would_read_as_opaque_is_not_issued() {
    for key in [OPAQUE, &STANDARD.encode("reaction/cart:abc")] {
        assert_eq!(id::<Product>(key).try_encode().unwrap_err().kind(), ErrorKind::InvalidKey);
    }
}

#[test]
fn no_random_key_is_taken_for_opaque() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..20_000 {
        let meteor: String = (0..17).map(|_| rng.alphanumeric()).collect();
        for key in [
            meteor,
            Uuid::from_u128(rng.u128(..)).to_string(),
            format!("{:024x}", rng.u128(..) >> 32),
        ] {
            assert_eq!(tracked::<Product>(&key), (key, None));
        }
    }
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
        for format in [a, b].repeat(40) {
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
        (rng.choice(["padded", "url_safe"]).unwrap(), Setting::Flag),
    ];
    Format::new(kind, Settings { digest, namespace, options: &options })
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
