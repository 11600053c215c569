// The entry for Cloudflare Workers, which may import a wasm module but not compile one.
// @ts-expect-error The file exists only in dist/.
import wasm from "../encoded-id.wasm";
import { type AnyEntities, Catalog as Base, type CatalogTypes } from "./catalog.js";

export * from "./bundler.js";

export class Catalog<E extends CatalogTypes<E> = AnyEntities> extends Base<E> {
  /** @internal */
  static override defaultModule(): object {
    return wasm as WebAssembly.Module;
  }
}
