//! No file panics the lock's reader or its merge. Whatever is read is written back to the same
//! lock, and a merge that is allowed forgets no form of either side.

#![no_main]

use encoded_id::catalog::{Catalog, Entry};
use encoded_id_lock::declaration::DeclaredForm;
use encoded_id_lock::{FoundEntity, Lock, Overrides, update};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    match Lock::read(bytes) {
        Ok(lock) => assert!(Lock::read(lock.to_string().as_bytes()).ok() == Some(lock)),
        Err(error) => assert!(error.of("").len() < 2_000 + 8 * bytes.len()),
    }
    if let Ok(sides) = Lock::read_sides(bytes) {
        sides.iter().for_each(|source| merge(&sides, source));
    }
    let _ = Catalog::read(bytes);
    // A record's check keeps the fuzzer from changing its forms, so they are also tried alone.
    if let Ok(Ok(entry)) = str::from_utf8(bytes).map(str::parse::<Entry>)
        && let Ok(key) = entry.parse_key("42")
        && let Ok(id) = entry.encode(&key)
    {
        assert_eq!(entry.decode(&id), Ok((key, None)));
    }
});

/// Merges `sides`, for a build that has the entities of `source`.
fn merge(sides: &[Lock], source: &Lock) {
    let mut found = Vec::new();
    for record in source.records.values() {
        for (declaration, item) in record.live.iter().cycle().zip(&record.structs) {
            let site = item.path.clone();
            found.push(FoundEntity::recorded(declaration, item, site));
        }
    }
    let retire = sides.iter().flat_map(|side| side.records.keys().cloned()).collect();
    for overrides in [Overrides::default(), Overrides { retire, ..Overrides::default() }] {
        let Ok(merged) = update(sides, &found, &overrides) else { continue };
        assert!(Lock::read(merged.lock.to_string().as_bytes()).ok().as_ref() == Some(&merged.lock));
        for side in sides {
            assert!(merged.lock.strict || !side.strict);
            assert!(forms(side).all(|old| forms(&merged.lock).any(|new| new.reads_all_of(old))));
            let _ = merged.lock.broken_since(side, &found);
        }
    }
}

/// Those that are read, and those that are retired.
fn forms(lock: &Lock) -> impl Iterator<Item = &DeclaredForm> {
    lock.records.values().flat_map(|record| {
        let live = record.live.iter().flat_map(|live| &live.forms);
        live.chain(record.retired.iter().map(|line| &line.form))
    })
}
