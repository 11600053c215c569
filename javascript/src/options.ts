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
 * Refuses a misspelt name, which would otherwise pass for an option that was left out.
 * @internal
 */
export function checkNames(options: unknown): void {
  if (typeof options !== "object" || !options || Object.keys(options).some((name): boolean => !NAMES.includes(name))) {
    throw invalidOption(`the options are an object that may have ${NAMES.join(", ")}`);
  }
}

/** @internal */
export function passOptions(instance: Instance, { secrets, salts = [], saltEnv = {}, rollback = false }: Options): void {
  const { exports } = instance;
  const pass = (name: string, text: unknown, call: (length: number) => number, start = ""): void => {
    const length = typeof text === "string" && text.length <= MAX_LENGTH ? instance.write(start + text) : undefined;
    if (length === undefined) throw invalidOption(`${name} must be a string of Unicode, and at most 1 MiB`);
    unwrap(instance.read(call(length)));
  };

  if (!Array.isArray(salts)) throw invalidOption("`salts` must be an array");
  if (typeof saltEnv !== "object" || !saltEnv) throw invalidOption("`saltEnv` must be an object");
  if (typeof rollback !== "boolean") throw invalidOption("`rollback` must be true or false");

  if (secrets !== undefined) pass("`secrets`", secrets, exports.set_secrets);
  for (const salt of salts) pass("each of `salts`", salt, exports.add_salt);
  for (const [name, value] of Object.entries(saltEnv)) {
    // No `salt_env` has another character, and an environment may hold anything there.
    if (value !== undefined && /^\w+$/.test(name)) pass("each of `saltEnv`", value, exports.add_salt_env, `${name}=`);
  }
  if (rollback) exports.set_rollback();
}
