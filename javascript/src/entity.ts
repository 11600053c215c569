import { Failure, typeName, unwrap } from "./error.js";
import type { Instance } from "./instance.js";
import { type Key, type KeyInput, MAX_LENGTH, type PartType, isInteger, keyText, keyValue } from "./keys.js";

/** The types of one entity. `encoded-id typescript` writes exact ones. */
export interface EntityTypes {
  id: string;
  key: Key;
  input: KeyInput;
}

/** A string that has no entity's brand, such as one from a request. */
type Unbranded = string & { readonly __entity?: never };

const PUBLIC = 0;
const GLOBAL = 1;

/** Converts between one entity's keys and its public ids. Get one from `Catalog.entity`. */
export class Entity<T extends EntityTypes = EntityTypes> {
  readonly name: string;
  readonly #instance: Instance;
  readonly #index: number;
  readonly #types: readonly PartType[];
  readonly #hasIntegerKeys: boolean;

  /** @internal */
  constructor(name: string, instance: Instance, index: number, types: readonly PartType[]) {
    this.name = name;
    this.#instance = instance;
    this.#index = index;
    this.#types = types;
    this.#hasIntegerKeys = types.length === 1 && types.every(isInteger);
  }

  // These are arrow functions, so that `keys.map(entity.encode)` works.

  /** The public id of a key. */
  readonly encode = (key: T["input"]): T["id"] => unwrap(this.#encode(key, PUBLIC));

  /** The key in a public id, which may be in an older form or under an older secret. */
  readonly decode = (id: T["id"] | Unbranded): T["key"] => unwrap(this.#decode(id, PUBLIC));

  /** As `decode`, but gives `undefined` if the fault is the client's. */
  readonly tryDecode = (id: unknown): T["key"] | undefined => orUndefined(this.#decode(id, PUBLIC));

  /** Encodes each key. An error says the position of the first that has no id. */
  readonly encodeAll = (keys: Iterable<T["input"]> & object): T["id"][] =>
    all(keys, (key): string | Failure => this.#encode(key, PUBLIC), "InvalidKey");

  /** Decodes each id. An error says the position of the first bad one. */
  readonly decodeAll = (ids: Iterable<T["id"] | Unbranded> & object): T["key"][] =>
    all(ids, (id): Key | Failure => this.#decode(id, PUBLIC), "RawNumber");

  /** The global id of a key, for Relay's `node`. */
  readonly encodeGlobal = (key: T["input"]): string => unwrap(this.#encode(key, GLOBAL));

  /** The key in a global id. */
  readonly decodeGlobal = (id: string): T["key"] => unwrap(this.#decode(id, GLOBAL));

  /** As `decodeGlobal`, but gives `undefined` if the fault is the client's. */
  readonly tryDecodeGlobal = (id: unknown): T["key"] | undefined => orUndefined(this.#decode(id, GLOBAL));

  #encode(key: unknown, isGlobal: number): string | Failure {
    const instance = this.#instance;
    if (this.#hasIntegerKeys && Number.isSafeInteger(key)) {
      const id = instance.read(instance.begin().encode_integer(key as number, this.#index, isGlobal));
      // An error comes from the key's text, which tells a key past its type from one past `max_key`.
      if (typeof id === "string") return id;
    }
    const text = keyText(key, this.#types);
    const length = typeof text === "string" ? instance.write(text) : undefined;
    if (length !== undefined) return instance.read(instance.exports.encode(length, this.#index, isGlobal));
    const cause = typeof text === "string" ? "the key has a lone surrogate" : text.message;
    return new Failure("InvalidKey", true, `no ${this.name} id: ${cause}`);
  }

  #decode(id: unknown, isGlobal: number): Key | Failure {
    const instance = this.#instance;
    if (typeof id !== "string") return this.#refusal("RawNumber", `it is ${typeName(id)}, and not a string`);
    if (id.length > MAX_LENGTH) return this.#refusal("TooLong", "it is over 8 KiB");
    const length = instance.write(id);
    if (length === undefined) return this.#refusal("NotUtf8", "it has a lone surrogate");
    const text = instance.read(instance.exports.decode(length, this.#index, isGlobal));
    return typeof text === "string" ? keyValue(text, this.#types) : text;
  }

  #refusal(kind: Failure["kind"], cause: string): Failure {
    return new Failure(kind, false, `invalid ${this.name} id: ${cause}`);
  }
}

function orUndefined(key: Key | Failure): Key | undefined {
  return key instanceof Failure && !key.isServerFault ? undefined : unwrap(key);
}

/** A string is iterable too, and `encodeAll("42")` must not give the ids of 4 and 2. */
function all<T>(list: unknown, convert: (item: unknown) => T | Failure, kind: "InvalidKey" | "RawNumber"): T[] {
  if (typeof list !== "object" || list === null || list instanceof String || !(Symbol.iterator in list)) {
    return unwrap<T[]>(new Failure(kind, kind === "InvalidKey", `expected a list, and got ${typeName(list)}`));
  }
  return Array.from(list as Iterable<unknown>, (item, position): T => unwrap(convert(item), position));
}
