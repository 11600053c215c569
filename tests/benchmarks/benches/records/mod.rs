//! Round trips of whole records, with bare keys and with ids.

use std::hint::black_box;

use bson::oid::ObjectId;
use encoded_id::{Entity, Id, Stored};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::common::Race;

const RECORDS: usize = 10_000;

#[derive(Entity)]
#[entity(name = "Scheme")]
enum Scheme {}

#[derive(Entity)]
#[entity(name = "Order", key = "ObjectId", format = "sealed", prefix = "ord")]
enum Order {}

#[derive(Entity)]
#[entity(name = "Product", key = "String", format = "global")]
enum Product {}

#[derive(Serialize, Deserialize)]
struct Record<K> {
    id: K,
    name: String,
    parent: Option<K>,
    units: u32,
}

fn records<K: Clone, T>(keys: &[K], hold: fn(K) -> T) -> Vec<Record<T>> {
    let record = |(index, key): (usize, &K)| Record {
        id: hold(key.clone()),
        name: "Dock Yard".into(),
        parent: Some(hold(keys[index / 2].clone())),
        units: index as u32 % 500,
    };
    keys.iter().enumerate().map(record).collect()
}

trait Encoding {
    fn round_trip<T: DeserializeOwned>(record: &impl Serialize) -> T;
}

struct Json;

impl Encoding for Json {
    fn round_trip<T: DeserializeOwned>(record: &impl Serialize) -> T {
        serde_json::from_str(black_box(&serde_json::to_string(record).unwrap())).unwrap()
    }
}

struct Bson;

impl Encoding for Bson {
    fn round_trip<T: DeserializeOwned>(record: &impl Serialize) -> T {
        bson::deserialize_from_slice(black_box(&bson::serialize_to_vec(record).unwrap())).unwrap()
    }
}

fn plain<F: Encoding, T: Serialize + DeserializeOwned>(records: Vec<T>) -> impl FnMut() {
    move || records.iter().for_each(|record| drop(black_box(F::round_trip::<T>(record))))
}

fn stored<F: Encoding, T: Serialize + DeserializeOwned>(records: Vec<T>) -> impl FnMut() {
    move || {
        records
            .iter()
            .for_each(|record| drop(black_box(F::round_trip::<Stored<T>>(&Stored(record)))))
    }
}

fn race<'a, F: Encoding + 'a, E: Entity + 'a>(title: &'a str, keys: &[E::Key]) -> Race<'a>
where
    E::Key: Serialize + DeserializeOwned,
{
    Race::new(title, RECORDS)
        .rounds(301)
        .job("bare keys", plain::<F, _>(records(keys, |key| key)))
        .job("Stored", stored::<F, _>(records(keys, Id::<E>::from_db_id)))
}

pub fn run(rng: &mut fastrand::Rng) {
    let integers: Vec<_> = (0..RECORDS).map(|_| rng.i32(1..10_000_000)).collect();
    let objects: Vec<_> =
        (0..RECORDS).map(|_| ObjectId::from_bytes([(); 12].map(|()| rng.u8(..)))).collect();
    let texts: Vec<String> =
        (0..RECORDS).map(|_| (0..17).map(|_| rng.alphanumeric()).collect()).collect();

    race::<Json, Scheme>("record: serde_json, i32", &integers)
        .job("xor ids", plain::<Json, _>(records(&integers, Id::<Scheme>::from_db_id)))
        .run();
    race::<Bson, Scheme>("record: bson, i32", &integers).run();
    race::<Bson, Order>("record: bson, ObjectId", &objects).run();
    race::<Bson, Product>("record: bson, String", &texts).run();
}
