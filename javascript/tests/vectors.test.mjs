// The project's test vectors.
import assert from "node:assert/strict";
import { test } from "node:test";

import { entity, read } from "./common.mjs";

function lines(file) {
  const lines = read(`tests/vectors/${file}`).split("\n").filter(Boolean);
  assert.ok(lines.length > 1);
  return lines;
}

const rows = (file) => lines(file).slice(1).map((line) => line.split("\t"));

/** `JSON.parse` would round a large key, so each integer of the key is put in quotes first. */
function objects(file) {
  const quote = (line) => line.replace(/"(?:[^"\\]|\\.)*"|(-?\d+)/g, (text, digits) => (digits ? `"${digits}"` : text));
  return lines(file).map((line) => JSON.parse(quote(line)));
}

function value(text, type) {
  const types = type.replace(/[()]/g, "").split(", ");
  if (types.length > 1) return text.map((part, index) => value(part, types[index]));
  if (type.endsWith("64")) return BigInt(text);
  return /^[iu]\d/.test(type) ? Number(text) : text;
}

function isPair(options, text, id, secret) {
  const row = entity(options, secret);
  const key = value(text, options.key);
  assert.deepEqual(row.decode(id), key, id);
  assert.deepEqual(row.decodeGlobal(row.encodeGlobal(key)), key, id);
  // Under `any_blocklist`, an issued id may not be the one that is written now.
  if (!options.any_blocklist) assert.deepEqual(row.encodeAll([key, text]), [id, id]);
}

const typeOf = (key) => (key.length === 36 ? "Uuid" : key.startsWith("-") ? "i64" : "u64");

test("xor", () => {
  for (const [name, key, , id] of rows("xor.tsv")) isPair({ name, format: "xor", padded: true, key: "i32" }, key, id);
  for (const [name, key, id] of rows("xor-wide.tsv")) isPair({ name, format: "xor", padded: true, key: typeOf(key) }, key, id);
});

test("sealed", () => {
  const check = (secret, name, type, key, body, caseless) => {
    const options = { name, format: "sealed", prefix: "a", key: type };
    isPair(options, key, `a_${body}`, secret);
    if (caseless) isPair({ ...options, caseless: true }, key, `a_${caseless}`, secret);
  };
  for (const [secret, name, key, ...bodies] of [...rows("sealed.tsv"), ...rows("sealed-spellings.tsv")]) {
    check(secret, name, typeOf(key), key, ...bodies);
  }
  for (const row of objects("sealed-keys.jsonl")) {
    check(row.secret, row.name, row.key_type, row.key, row.body, row.caseless_body);
  }
});

test("hashids and sqids", () => {
  for (const [salt, min_length, alphabet, lead, key, id] of rows("hashids.tsv")) {
    isPair({ format: "hashids", salt, min_length, alphabet, lead, key: "u64" }, key, id);
  }
  for (const [min_length, alphabet, key, id] of rows("sqids.tsv")) {
    isPair({ format: "sqids", min_length, alphabet, key: "u64" }, key, id);
  }
  for (const { options, key_type, key, id } of objects("several-numbers.jsonl")) isPair({ ...options, key: key_type }, key, id);
});

test("typeid, global, base64url, and ids that other libraries issued", () => {
  for (const [prefix, key, id] of rows("typeid.tsv")) isPair({ format: "typeid", prefix, key: "Uuid" }, key, id);
  for (const { namespace, key, id } of JSON.parse(read("tests/vectors/global.json"))) {
    isPair({ format: "global", namespace, key: "String" }, key, id);
    isPair({ format: "base64url", key: "String" }, key, Buffer.from(key).toString("base64url"));
  }
  for (const [, options, key, id] of rows("issued-elsewhere.tsv")) isPair(JSON.parse(options), key, id);
});
