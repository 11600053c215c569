//! The hooks that see legacy ids.

use std::boxed::Box;
use std::iter;
use std::sync::OnceLock;

use super::Legacy;

/// Calls `hook` whenever an id is read in an older form: by `parse`, serde, a patch or a filter.
///
/// A hook stays for the life of the process, and runs on the thread that parsed. Several hooks
/// run in the order they were added.
///
/// ```
/// # use encoded_id::{Entity, Id};
/// #[derive(Entity)]
/// #[entity(name = "Scheme", accept(format = "raw"))]
/// enum Scheme {}
///
/// let (sender, seen) = std::sync::mpsc::channel();
/// encoded_id::migration::on_legacy(move |legacy| drop(sender.send(legacy.to_string())));
///
/// Id::<Scheme>::parse("42")?;
/// assert_eq!(seen.try_recv().unwrap(), "Scheme id in the form raw (Scheme)");
/// # Ok::<(), encoded_id::Error>(())
/// ```
pub fn on_legacy(hook: impl Fn(&Legacy) + Send + Sync + 'static) {
    let mut hook = Box::new(Hook { call: Box::new(hook), next: HookSlot::new() });
    let mut slot = &HOOKS;
    while let Err(unplaced) = slot.set(hook) {
        hook = unplaced;
        slot = &slot.wait().next;
    }
}

/// A list that only grows, so that parsing takes no lock and a hook may itself parse.
static HOOKS: HookSlot = HookSlot::new();

type HookSlot = OnceLock<Box<Hook>>;

struct Hook {
    call: Box<dyn Fn(&Legacy) + Send + Sync>,
    next: HookSlot,
}

pub(crate) fn report(legacy: &Legacy) {
    for hook in iter::successors(HOOKS.get(), |hook| hook.next.get()) {
        (hook.call)(legacy);
    }
}
