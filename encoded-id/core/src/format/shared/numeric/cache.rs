//! Caches the lookup tables that a format builds from its options.

use std::boxed::Box;
use std::sync::OnceLock;

/// A map that only grows, and is read without locking. A format is a `const`, so it cannot store
/// its lookup tables in itself.
pub(in crate::format) struct FormatCache<K, V>([CacheSlot<K, V>; 64]);

type CacheSlot<K, V> = OnceLock<Box<CacheNode<K, V>>>;

struct CacheNode<K, V> {
    key: K,
    value: V,
    next: CacheSlot<K, V>,
}

impl<K: Copy + PartialEq, V> FormatCache<K, V> {
    pub(in crate::format) const fn new() -> Self {
        Self([const { OnceLock::new() }; 64])
    }

    /// An error from `make` is not cached, so the next call tries again.
    #[inline(always)]
    pub(in crate::format) fn get<E>(
        &self,
        key: &K,
        hash: u32,
        make: impl Fn() -> Result<V, E>,
    ) -> Result<&V, E> {
        let mut link = &self.0[hash as usize % self.0.len()];
        loop {
            let node = match link.get() {
                Some(node) => node,
                None => fill(link, *key, &make)?,
            };
            if node.key == *key {
                return Ok(&node.value);
            }
            link = &node.next;
        }
    }
}

/// The node at `link`, which another thread may have filled first.
#[cold]
#[inline(never)]
fn fill<K, V, E>(
    link: &CacheSlot<K, V>,
    key: K,
    make: impl Fn() -> Result<V, E>,
) -> Result<&CacheNode<K, V>, E> {
    let node = Box::new(CacheNode { key, value: make()?, next: OnceLock::new() });
    Ok(link.get_or_init(|| node))
}
