import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { Catalog, EncodedIdError } from "encoded-id";

import { lockOf } from "./locks.mjs";

export const SECRET = "000102030405060708090a0b0c0d0e0f";
export const OTHER_SECRET = "f0e1d2c3b4a5968778695a4b3c2d1e0f";

export const inCheckout = (path) => join(process.env.ENCODED_ID_CHECKOUT, path);
export const read = (path) => readFileSync(inCheckout(path), "utf8");

/** The only entity of a lock that has these options. */
export function entity(options, secrets = SECRET) {
  const lock = lockOf({ name: "Row", ...options });
  return new Catalog(lock, { secrets, salts: [options.salt ?? ""] }).entity(options.name ?? "Row");
}

/** Checks that `work` throws this kind of error, and returns the error. */
export function fails(kind, isServerFault, work) {
  let caught;
  assert.throws(work, (error) => (caught = error) instanceof EncodedIdError);
  assert.deepEqual([caught.kind, caught.isServerFault], [kind, isServerFault], caught.message);
  return caught;
}
