// The entry for bundlers. It reads no file and compiles nothing, so the caller passes `wasm`.
export { type AnyEntities, Catalog, type CatalogTypes } from "./catalog.js";
export type { Entity, EntityTypes } from "./entity.js";
export { EncodedIdError, type ErrorKind } from "./error.js";
export type { Key, KeyInput, KeyPart, ObjectIdLike } from "./keys.js";
export type { Options } from "./options.js";
