// Locks, secrets and salts.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";

import * as imported from "encoded-id";
import { EncodedIdError as BundlerError } from "encoded-id/bundler";

import { OTHER_SECRET, SECRET, entity, fails, inCheckout, read } from "./common.mjs";
import { lockOf } from "./locks.mjs";

const { Catalog, load } = imported;
const [V1, V2, SALTED] = ["v1", "v2", "v1-salted"].map((name) => read(`tests/vectors/${name}.lock`));
const SCHEME = "sch_HUe5s6mbIUF";

test("`import` and `require` give the same classes", () => {
  const required = createRequire(import.meta.url)("encoded-id");
  for (const name of ["Catalog", "EncodedIdError", "load"]) {
    assert.equal(typeof imported[name], "function");
    assert.equal(required[name], imported[name]);
  }
  assert.equal(BundlerError, imported.EncodedIdError);
});

test("locks of both versions read, however they were saved", () => {
  for (const text of [V1, V2]) {
    const windows = `\ufeff${text.replaceAll("\n", "\r\n")}`;
    for (const lock of [text, windows, Buffer.from(text), Buffer.from(windows, "utf16le"), new TextEncoder().encode(text).buffer]) {
      const catalog = new Catalog(lock, { secrets: SECRET });
      assert.deepEqual(catalog.names, ["Company", "Scheme", 'Étiquette "a\\b"\n']);
      assert.equal(catalog.entity("Scheme").decode(SCHEME), 42n);
    }
  }
});

test("a module and a lock may come from another realm", () => {
  const bytes = readFileSync(createRequire(import.meta.url).resolve("encoded-id/encoded-id.wasm"));
  const [wasm, lock] = runInNewContext("[new WebAssembly.Module(bytes), Uint8Array.from(text).buffer]", { bytes, text: Buffer.from(V2) });
  const catalog = new Catalog(lock, { wasm, secrets: SECRET });
  assert.equal(catalog.entity("Scheme").encode(42), SCHEME);
});

test("`entity` works as a callback, and a subclass can override it", () => {
  class Lenient extends Catalog {
    entity(name) {
      return super.entity(name.trim());
    }
  }
  assert.equal([" Scheme"].map(new Lenient(V2).entity)[0].name, "Scheme");
});

test("older forms read, and a rollback writes one", () => {
  const [company, rolledBack] = [false, true].map((rollback) => new Catalog(V2, { rollback }).entity("Company"));
  const firm = entity({ name: "Firm", format: "xor", key: "i32" });
  assert.deepEqual(company.decodeAll([firm.encode(7), "7", company.encode(7)]), [7, 7, 7]);
  assert.deepEqual([company.encode(7).length, rolledBack.encode(7)], [8, "7"]);
});

test("catalogs keep their secrets apart, and an older secret still opens", () => {
  const scheme = (secrets) => new Catalog(V2, { secrets }).entity("Scheme");
  const [old, other, rotated, none] = [SECRET, OTHER_SECRET, `${OTHER_SECRET}, ${SECRET}`, undefined].map(scheme);
  assert.deepEqual([old.encode(42), rotated.encode(42), rotated.decode(SCHEME)], [SCHEME, other.encode(42), 42n]);
  fails("Unauthentic", false, () => other.decode(SCHEME));
  assert.match(fails("NoKeyring", true, () => none.tryDecode(SCHEME)).message, /pass `secrets`/);
});

test("salts are found by their hash, and a `salt_env` by its name", () => {
  assert.equal(new Catalog(SALTED, { salts: ["posts", "users"] }).entity("User").encode(1), "b9YtZb");
  fails("NoSalt", true, () => new Catalog(SALTED, { salts: ["posts"] }).entity("User").tryDecode("b9YtZb"));

  const lock = lockOf({ name: "Row", format: "hashids", salt: "a", salt_env: "END", key: "i32" });
  const row = (saltEnv) => new Catalog(lock, { salts: ["a"], saltEnv }).entity("Row");
  assert.equal(row({ END: "=b" }).encode(7), entity({ format: "hashids", salt: "a=b", key: "i32" }).encode(7));
  for (const saltEnv of [undefined, { END: "" }, { END: undefined }]) fails("NoSalt", true, () => row(saltEnv).encode(7));
});

test("only `load` reads the environment, for the options that it lacks", (context) => {
  const env = { ENCODED_ID_KEYS: SECRET, ENCODED_ID_SALT_2: "users" };
  Object.assign(process.env, env);
  context.after(() => Object.keys(env).forEach((name) => Reflect.deleteProperty(process.env, name)));
  const [path, salted] = ["v2", "v1-salted"].map((name) => inCheckout(`tests/vectors/${name}.lock`));

  const url = pathToFileURL(path);
  for (const place of [url, url.href, url.href.replace("file", "FILE"), { href: url.href }]) {
    assert.equal(load(place).entity("Scheme").encode(42), SCHEME);
  }
  assert.notEqual(load(path, { secrets: OTHER_SECRET }).entity("Scheme").encode(42), SCHEME);
  assert.equal(load(salted, { secrets: OTHER_SECRET }).entity("User").encode(1), "b9YtZb");
  fails("NoSalt", true, () => load(salted, { salts: [] }).entity("User").encode(1));
  fails("NoKeyring", true, () => load(path, { secrets: undefined }).entity("Scheme").encode(42));
  assert.notEqual(load(path, Object.create({ secrets: OTHER_SECRET })).entity("Scheme").encode(42), SCHEME);
  for (const options of [Promise.resolve({}), new Map()]) fails("InvalidOption", true, () => load(path, options));
  fails("NoKeyring", true, () => new Catalog(V2).entity("Scheme").encode(42));
});

test("a `salt_env` whose bytes were not UTF-8 is missing, as it is in Rust", (context) => {
  context.after(() => delete process.env.END);
  writeFileSync("salt_env.lock", lockOf({ name: "Row", format: "hashids", salt_env: "END", key: "i32" }));
  const encode = (salt) => ((process.env.END = salt), load("salt_env.lock").entity("Row").encode(7));
  assert.equal(encode("é"), entity({ format: "hashids", salt: "é", key: "i32" }).encode(7));
  fails("NoSalt", true, () => encode("\ufffd"));
});

test("a damaged lock is an error that names the line", () => {
  const refused = (lock) => fails("InvalidLock", true, () => new Catalog(lock)).message;
  assert.match(refused(V2.replace('"sch"', '"scheme"')), /line 20: /);
  assert.match(refused(V2.replace("version 2", "version 3")), /line 1: .* version 3/);
  assert.match(refused("#".repeat(17 << 20)), /over 16 MiB/);
  assert.match(refused("encoded-id.lock"), /call `load`/);
  [undefined, 7, {}, ""].forEach(refused);
  for (let end = 0; end < V2.trimEnd().length; end += 7) refused(V2.slice(0, end));
  assert.match(fails("InvalidLock", true, () => load("no-such.lock")).message, /: ENOENT$/);
  assert.doesNotMatch(fails("InvalidLock", true, () => load(V2)).message, /Scheme/);
  fails("InvalidLock", true, () => load("/dev/zero"));
  for (const place of [undefined, null, 0, {}, Buffer.from("x"), new URL("data:,x"), "file:///100%/x.lock"]) {
    assert.match(fails("InvalidLock", true, () => load(place)).message, /neither a path nor a valid file URL$/);
  }
});

test("a bad option or name is an error", () => {
  const options = [null, SECRET, { secret: SECRET }, { secrets: "" }, { secrets: [SECRET] }, { secrets: `${SECRET}0` }];
  options.push({ salts: "users" }, { salts: ["\ud800"] }, { saltEnv: { A: 1 } }, { rollback: "false" }, { wasm: Buffer.alloc(1) });
  for (const bad of options) assert.doesNotMatch(fails("InvalidOption", true, () => new Catalog(V2, bad)).message, /0102/);

  const catalog = new Catalog(V2);
  assert.match(fails("UnknownEntity", true, () => catalog.entity("Schema")).message, /did you mean "Scheme"/);
  for (const name of ["Draft", "__proto__", "\ud800", "x".repeat(1e6), 7]) fails("UnknownEntity", true, () => catalog.entity(name));
});

test("no secret or salt shows", () => {
  const catalog = new Catalog(SALTED, { secrets: SECRET, salts: ["users"], saltEnv: { A: "hidden" } });
  for (const value of [catalog, catalog.entity("User")]) {
    const shown = inspect(value, { showHidden: true, depth: 9 }) + JSON.stringify(value);
    assert.match(shown, /User/);
    assert.doesNotMatch(shown, /0102|users|hidden|Memory|Uint8Array/);
  }
});
