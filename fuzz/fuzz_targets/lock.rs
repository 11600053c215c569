//! No file panics the lock's reader, and whatever it reads is written back to the same lock.

#![no_main]

use encoded_id::catalog::{Catalog, Entry};
use encoded_id_core::lock::Lock;
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    match Lock::read(bytes) {
        Ok(lock) => assert!(Lock::read(lock.to_string().as_bytes()).ok() == Some(lock)),
        Err(damage) => assert!(damage.of("").len() < 2_000 + 8 * bytes.len()),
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
