//! Many ids at once give what each does alone.

use encoded_id::{Entity, Id};
use encoded_id_tests::{OTHER_SECRET, SECRET, any_i64, entity, id, ring};
use fastrand::Rng;
use uuid::Uuid;

const THIRD_SECRET: &str = "33333333333333333333333333333333";

fn agrees<E: Entity>(key: impl Fn(&mut Rng) -> E::Key) {
    let rng = &mut Rng::with_seed(14);
    let issuers = [SECRET, OTHER_SECRET, THIRD_SECRET].map(ring);
    let _guard = ring(&format!("{SECRET},{OTHER_SECRET}")).enter();
    for len in [0, 1, 127, 128, 129, 300] {
        let ids: Vec<Id<E>> = (0..len).map(|_| id(key(rng))).collect();
        assert_eq!(Id::encode_all(&ids), ids.iter().map(Id::try_encode).collect::<Vec<_>>());

        let text = |id| {
            let text =
                rng.choice(&issuers).unwrap().encode(id).map(String::from).unwrap_or_default();
            match rng.u8(..12) {
                0 => text.to_uppercase(),
                1 => text + "é",
                2 => "h1am9g".into(),
                _ => text,
            }
        };
        let texts: Vec<_> = ids.iter().map(text).collect();
        let alone: Vec<_> = texts.iter().map(|text| Id::<E>::parse(text)).collect();
        assert_eq!(Id::<E>::parse_all(&texts), alone);
        assert!(len < 60 || alone.iter().any(Result::is_ok) && alone.iter().any(Result::is_err));
    }
}

#[test]
fn for_every_width_spelling_and_secret() {
    entity!(Mixed: i64, name = "Scheme", format = "sealed", prefix = "sch");
    entity!(Spoken: i64, name = "Scheme", format = "sealed", prefix = "sch", caseless);
    entity!(Bounded: i64, name = "Scheme", format = "sealed", prefix = "sch", max_key = 9_000_000_000, accept(format = "xor"));
    entity!(Token: Uuid, name = "Token", format = "sealed", prefix = "t");
    entity!(SpokenToken: Uuid, name = "Token", format = "sealed", prefix = "t", caseless);
    entity!(Hashed: i64, name = "Scheme", format = "hashids");
    agrees::<Mixed>(any_i64);
    agrees::<Spoken>(any_i64);
    agrees::<Bounded>(any_i64);
    agrees::<Hashed>(any_i64);
    agrees::<Token>(|rng| Uuid::from_u128(rng.u128(..)));
    agrees::<SpokenToken>(|rng| Uuid::from_u128(rng.u128(..)));
}
