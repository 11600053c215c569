use encoded_id::{Entity, Id};

#[derive(Entity)]
#[entity(name = "Order", format = "sealed", prefix = "ord")]
struct OrderId(i32);

#[derive(Entity)]
#[entity(name = "Shop")]
struct ShopId(i32);

#[derive(Entity)]
#[entity(pk = "shop, order", name = "Sale", format = "sqids")]
struct Sale {
    shop: ShopId,
    order: Id<OrderId>,
}

#[derive(Entity)]
#[entity(name = "Till", format = "raw")]
struct TillId(ShopId, i16);

#[derive(Entity)]
#[entity(name = "Exposed", format = "raw", expose_key)]
struct Exposed(ShopId, OrderId);

#[derive(Entity)]
#[entity(pk = "order, shop", ids_of = "Exposed")]
struct Swapped {
    shop: ShopId,
    order: OrderId,
}

#[derive(Entity)]
#[entity(name = "Plain", format = "raw")]
struct Plain(i32, i32);

#[derive(Entity, serde::Serialize)]
#[entity(pk = "shop, order", ids_of = "Plain")]
struct Shared {
    shop: ShopId,
    #[serde(with = "encoded_id::As::<OrderId>")]
    order: i32,
}

// Another crate's `As`, such as that of serde_with.
struct As<T>(T);

impl<T> As<T> {
    fn serialize<S: serde::Serializer>(id: &OrderId, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(id)
    }
}

#[derive(Entity, serde::Serialize)]
#[entity(pk = "order, line", name = "Adapted", format = "raw")]
struct Adapted {
    #[serde(serialize_with = "As::<()>::serialize")]
    order: OrderId,
    line: i16,
}

#[derive(Entity)]
#[entity(name = "Line", format = "sealed", prefix = "line")]
struct LineId(OrderId, i32);

#[derive(Entity)]
#[entity(pk = "line, order", ids_of = "LineId")]
struct SwappedWithBare {
    order: OrderId,
    line: i32,
}

// These two compile: nothing shows that a part has moved.
#[derive(Entity)]
#[entity(pk = "order, other", ids_of = "LineId")]
struct TwoOrders {
    order: OrderId,
    other: OrderId,
}

#[derive(Entity)]
#[entity(pk = "order, line", ids_of = "LineId")]
struct Bare {
    order: i32,
    line: i32,
}

fn main() {}
