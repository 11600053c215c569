#![no_std]

use ids::{Encoded, Entity, Error, Id};

#[derive(Entity)]
#[entity(crate = "::ids", pk = "id", name = "Scheme", accept(format = "raw"))]
pub struct Scheme {
    pub id: Id<Self>,
}

#[derive(Entity)]
#[entity(crate = "::ids", name = "Address")]
pub struct AddressId(pub i32);

pub fn canonical(text: &str) -> Result<Encoded, Error> {
    Id::<Scheme>::parse(text)?.try_encode()
}

// CI links this as a static library, which fails if anything brings in std or needs an allocator.
#[cfg(bare_metal)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
