import { Entity, type EntityTypes } from "./entity.js";
import { EncodedIdError, typeName, unwrap } from "./error.js";
import { Instance } from "./instance.js";
import type { PartType } from "./keys.js";
import { type Options, checkNames, hasTag, invalidOption, optionPasser } from "./options.js";

/** The types of a catalog's entities, by name. `encoded-id typescript` writes them as `Entities`. */
export type CatalogTypes<E> = Record<keyof E, EntityTypes>;
/** For a catalog without generated types. */
export type AnyEntities = Record<string, EntityTypes>;

// One past the longest lock, so that the module refuses a longer one.
/** @internal */
export const LOCK_LIMIT = (16 << 20) + 1;
const LONGEST_NAME = 256;

/** The entities of an `encoded-id.lock`. Its secrets are in a wasm memory of its own. */
export class Catalog<E extends CatalogTypes<E> = AnyEntities> {
  /** The name of each entity, in order. */
  readonly names: readonly (keyof E & string)[];
  readonly #instance: Instance;
  readonly #entities: Map<string, Entity>;

  /** @param lock The contents of the file. The environment is not read. */
  constructor(lock: string | Uint8Array | ArrayBuffer, options: Options = {}) {
    checkNames(options);
    const module = checkModule(options.wasm ?? new.target.defaultModule());
    const [passOptions, bytes] = [optionPasser(options), lockBytes(lock)];
    let entities: [string, PartType[]][] = [];
    const instance = (this.#instance = new Instance(module, (instance): void => {
      passOptions(instance);
      const length = instance.writeBytes(bytes);
      entities = JSON.parse(unwrap(instance.read(instance.exports.open(length)))) as typeof entities;
    }));
    this.#entities = new Map(
      entities.map(([name, types], index): [string, Entity] => [name, new Entity(name, instance, index, types)]),
    );
    this.names = Object.freeze([...this.#entities.keys()] as (keyof E & string)[]);
    // So that `names.map(catalog.entity)` works.
    this.entity = this.entity.bind(this);
  }

  /** The entity with exactly this `name`. If there is none, the error offers the closest. */
  entity<Name extends keyof E & string>(name: Name): Entity<E[Name]> {
    const found = this.#entities.get(name);
    if (found) return found as unknown as Entity<E[Name]>;
    const instance = this.#instance;
    const length = typeof name === "string" ? instance.write(name.slice(0, LONGEST_NAME)) : undefined;
    if (length !== undefined) unwrap(instance.read(instance.exports.check_name(length)));
    throw new EncodedIdError("UnknownEntity", true, "the lock has no such entity");
  }

  /**
   * An entry point that can find the module itself overrides this.
   * @internal
   */
  static defaultModule(): object | undefined {
    return undefined;
  }
}

function checkModule(module: unknown): WebAssembly.Module {
  const exports = hasTag(module, "WebAssembly.Module") ? WebAssembly.Module.exports(module) : [];
  if (exports.some(({ name }): boolean => name === "add_salt_env")) return module as WebAssembly.Module;
  throw invalidOption("`wasm` must be a `WebAssembly.Module` of encoded-id/encoded-id.wasm");
}

/** A copy, as the instance may have to read it again. */
function lockBytes(lock: unknown): Uint8Array {
  if (hasTag(lock, "ArrayBuffer")) return lockBytes(new Uint8Array(lock as ArrayBuffer));
  if (ArrayBuffer.isView(lock)) return new Uint8Array(lock.buffer, lock.byteOffset, Math.min(lock.byteLength, LOCK_LIMIT)).slice();
  if (typeof lock === "string" && lock.endsWith(".lock") && !lock.includes("\n")) {
    throw new EncodedIdError("InvalidLock", true, "the lock is a path; pass the file's text, or call `load`");
  }
  // A lone surrogate becomes U+FFFD, which the checksum of its line then refuses.
  if (typeof lock === "string") return new TextEncoder().encode(lock.slice(0, LOCK_LIMIT));
  throw new EncodedIdError("InvalidLock", true, `the lock is ${typeName(lock)}, and not the file's text or bytes`);
}
