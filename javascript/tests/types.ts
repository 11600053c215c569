// Only compiled. An `@ts-expect-error` on a line that compiles is itself an error.
import { Catalog, type CatalogTypes, type Entity, type EntityTypes, type Key, load } from "encoded-id";
import { Catalog as BundledCatalog } from "encoded-id/bundler";

import { type Entities, type LineId, type OrderId, type ProductId, isOrderId } from "./ids.js";

const catalog = load<Entities>("encoded-id.lock");
const [order, product, line] = [catalog.entity("Order"), catalog.entity("Product"), catalog.entity("Line")];
declare const text: string;

export const ids: OrderId[] = [order.encode(1), order.encode(1n), order.encode(text), ...order.encodeAll([1])];
export const keys: [number, bigint | undefined, [bigint, string, string]] = [order.decode(text), product.tryDecode(null), line.decode(text)];
export const own: number[] = [order.decode(order.encode(1)), ...order.decodeAll([text, ...ids])];
export const lineId: LineId = line.encode([1, "a", { toHexString: () => text }]);
export const checked: OrderId[] = [text].filter(isOrderId);
export const bundled: ProductId = new BundledCatalog<Entities>(text, { wasm: {} }).entity("Product").encode(1);
export const untyped: Key = new Catalog(text, { secrets: undefined }).entity(text).decode(text);

// Helpers for any entity and any catalog, as the manual has them.
const nameOf = <T extends EntityTypes>(entity: Entity<T>): string => entity.name;
const count = <E extends CatalogTypes<E>>(any: Catalog<E>): number => any.names.length;
export const helped = [nameOf(order satisfies Entity<Entities["Order"]>), count(catalog)];

// The brand as the `ts-rs` feature writes it.
declare const fromTsRs: string & { readonly __entity: "Order" };
export const mixed: [OrderId, typeof fromTsRs] = [fromTsRs, order.encode(1)];

// @ts-expect-error Another entity's id
export const a: OrderId = product.encode(1);
// @ts-expect-error A database key
export const b: OrderId = 42;
// @ts-expect-error A key as text
export const c: OrderId = "42";
// @ts-expect-error A misspelt name
catalog.entity("Ordre");
// @ts-expect-error An id for a key
order.encode(order.encode(1));
// @ts-expect-error Another entity's id
order.decode(product.encode(1));
// @ts-expect-error A part too few
line.encode([1, "a"]);
// @ts-expect-error A string for a list
order.encodeAll("42");
// @ts-expect-error A 64-bit key is a bigint
export const d: number = product.decode(text);
// @ts-expect-error A misspelt option
load("encoded-id.lock", { secret: text });
