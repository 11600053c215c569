// The entry for Node, Deno and Bun. It is CommonJS, so that `import` and `require` get the same classes.
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { type AnyEntities, Catalog as Base, type CatalogTypes, LOCK_LIMIT } from "./catalog.js";
import { EncodedIdError } from "./error.js";
import { type Options, checkNames, invalidOption } from "./options.js";

export * from "./bundler.js";

let compiled: WebAssembly.Module | undefined;

/** The entities of an `encoded-id.lock`. Its secrets are in a wasm memory of its own. */
export class Catalog<E extends CatalogTypes<E> = AnyEntities> extends Base<E> {
  /** @internal */
  static override defaultModule(): object {
    return (compiled ??= new WebAssembly.Module(readModule()));
  }
}

/**
 * Reads a lock file. Each option that is left out comes from the environment, as it is now:
 * `ENCODED_ID_KEYS`, the variables that start with `ENCODED_ID_SALT`, and those that a `salt_env` names.
 */
export function load<E extends CatalogTypes<E> = AnyEntities>(
  path: string | { readonly href: string },
  options: Options = {},
): Catalog<E> {
  checkNames(options);
  const { env } = process;
  const isSalt = (name: string): boolean => name.startsWith("ENCODED_ID_SALT");
  const salts = Object.keys(env).filter(isSalt).map((name): string => env[name] ?? "");
  // Node puts U+FFFD for bytes that are not UTF-8, which would be another salt. To Rust, such a variable is unset.
  const variables = Object.entries(env).filter(([, value]): boolean => !value?.includes("\ufffd"));
  // An option that is there wins, even as a getter or as `undefined`. So a tenant never gets the process's secret.
  return new Catalog<E>(readLock(toPath(path)), {
    secrets: "secrets" in options ? options.secrets : env.ENCODED_ID_KEYS || undefined,
    salts: "salts" in options ? options.salts : salts,
    saltEnv: "saltEnv" in options ? options.saltEnv : Object.fromEntries(variables),
    rollback: options.rollback,
    wasm: options.wasm,
  });
}

function readModule(): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(readFileSync(join(__dirname, "../encoded-id.wasm")));
  } catch (error) {
    const advice = "; in a bundle, mark this package as external, or import `encoded-id/bundler`";
    throw invalidOption(`cannot read encoded-id.wasm: ${code(error)}${code(error) === "ENOENT" ? advice : ""}`);
  }
}

/** Not the message, which quotes the path. A lock's text or a secret may have been passed for that. */
function code(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? (error as Error).name;
}

function toPath(place: unknown): string {
  if (typeof place === "string" && !/^file:/i.test(place)) return place;
  try {
    return fileURLToPath(typeof place === "string" ? place : (place as URL).href);
  } catch {
    throw new EncodedIdError("InvalidLock", true, "the first argument of `load` is neither a path nor a valid file URL");
  }
}

/** Reads no more than a lock can have. */
function readLock(path: string): Uint8Array {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const bytes = Buffer.allocUnsafe(LOCK_LIMIT);
    let [length, read] = [0, 0];
    while ((read = readSync(file, bytes, length, LOCK_LIMIT - length, null)) > 0) length += read;
    return bytes.subarray(0, length);
  } catch (error) {
    throw new EncodedIdError("InvalidLock", true, `cannot read the lock at that path: ${code(error)}`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
