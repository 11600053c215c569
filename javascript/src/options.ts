import { EncodedIdError, unwrap } from "./error.js";
import type { Instance } from "./instance.js";

/** What a lock lacks. An entity needs only those that its formats use. */
export interface Options {
  /** For `sealed`: secrets of 32 hex digits, with commas between them. The first seals, and all open. */
  secrets?: string | undefined;
  /** For `hashids`: each `salt`, in any order. */
  salts?: readonly string[] | undefined;
  /** For `hashids`: the value of each variable that a `salt_env` names. */
  saltEnv?: Readonly<Record<string, string | undefined>> | undefined;
  /** Write the forms that are marked `rollback`, as after `set_rollback(true)` in Rust. */
  rollback?: boolean | undefined;
  /** This package's `encoded-id.wasm` as a `WebAssembly.Module`. Only `encoded-id/bundler` needs it. */
  wasm?: object | undefined;
}

const NAMES = ["secrets", "salts", "saltEnv", "rollback", "wasm"];
const MAX_LENGTH = 1 << 20;

/** @internal */
export function invalidOption(message: string): EncodedIdError {
  return new EncodedIdError("InvalidOption", true, message);
}

/**
 * Refuses a misspelt name, a `Map` or a `Promise`, which would pass for options that were left out.
 * @internal
 */
export function checkNames(options: unknown): void {
  if (!hasTag(options, "Object") || Object.keys(options).some((name): boolean => !NAMES.includes(name))) {
    throw invalidOption(`the options are a plain object that may have ${NAMES.join(", ")}`);
  }
}

/**
 * Unlike `instanceof`, this knows a value of another realm, as Jest and Next's edge runtime have them.
 * @internal
 */
export function hasTag(value: unknown, tag: "Object" | "ArrayBuffer" | "WebAssembly.Module"): value is object {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

/**
 * Checks and copies the options, and gives the function that passes them to an instance.
 * @internal
 */
export function optionPasser({ secrets, salts = [], saltEnv = {}, rollback = false }: Options): (instance: Instance) => void {
  if (!Array.isArray(salts)) throw invalidOption("`salts` must be an array");
  if (!hasTag(saltEnv, "Object")) throw invalidOption("`saltEnv` must be a plain object");
  if (typeof rollback !== "boolean") throw invalidOption("`rollback` must be true or false");

  const calls: ["set_secrets" | "add_salt" | "add_salt_env", string][] = [];
  if (secrets !== undefined) calls.push(["set_secrets", checked("`secrets`", secrets)]);
  for (const salt of salts) calls.push(["add_salt", checked("each of `salts`", salt)]);
  for (const [name, value] of Object.entries(saltEnv)) {
    // No `salt_env` has another character, and an environment may hold anything there.
    if (value !== undefined && /^\w+$/.test(name)) calls.push(["add_salt_env", `${name}=${checked("each of `saltEnv`", value)}`]);
  }
  return (instance): void => {
    if (rollback) instance.exports.set_rollback();
    for (const [name, text] of calls) {
      const length = instance.write(text) as number;
      unwrap(instance.read(instance.exports[name](length)));
    }
  };
}

function checked(name: string, text: unknown): string {
  if (typeof text === "string" && text.length <= MAX_LENGTH && text.isWellFormed()) return text;
  throw invalidOption(`${name} must be a string of Unicode, and at most 1 MiB`);
}
