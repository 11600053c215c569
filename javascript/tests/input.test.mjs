// No input gives another row, traps the module, or makes it grow.
import assert from "node:assert/strict";
import { test } from "node:test";

import { ObjectId } from "bson";

import { entity, fails, read } from "./common.mjs";

const HEX = "507f1f77bcf86cd799439011";
const sealed = (key) => entity({ name: "Order", format: "sealed", prefix: "ord", key });

function refusesKeys(row, keys) {
  for (const key of keys) {
    assert.doesNotMatch(fails("InvalidKey", true, () => row.encode(key)).message, /7654|9007|507f/);
  }
}

test("an integer key is exact, or an error", () => {
  const wide = sealed("i64");
  for (const key of [2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n), 0n]) assert.equal(wide.decode(wide.encode(key)), key);
  assert.equal(new Set(wide.encodeAll([0, -0, 0n, "0"])).size, 1);
  assert.equal(wide.decode(wide.encode(Number.MAX_SAFE_INTEGER)), 2n ** 53n - 1n);

  const numbers = [2 ** 53, -(2 ** 53), 7654321.5, NaN, Infinity, 2n ** 63n, 2n ** 64n + 1n, 10n ** 100_000n];
  const texts = ["", " 7654321", "07654321", "7654321.0", "7654e3", "0x7654", "-0", "７６"];
  refusesKeys(wide, [...numbers, ...texts, true, null, undefined, [7654321], new Number(7654321), new Date(7654321), Symbol()]);
  refusesKeys(sealed("i32"), [2 ** 32 + 7, 2n ** 32n + 7n]);
  refusesKeys(sealed("u32"), [-1]);
  assert.match(fails("InvalidKey", true, () => sealed("i32").encode(2 ** 31)).message, /does not fit the key type/);
});

test("a string key keeps every character, or is an error", () => {
  const row = sealed("String");
  for (const key of ["\ufeffa", "a\0b", "\ufffd", "🧂", "é".repeat(500), "a".repeat(41), "null"]) {
    assert.equal(row.decode(row.encode(key)), key);
  }
  refusesKeys(row, ["\ud800", "a\udc00", "", 7654321, 7654321n, new ObjectId(HEX), Buffer.from("7654"), "7654".repeat(1e6)]);
});

test("an ObjectId is its hex or the driver's object", () => {
  const row = sealed("ObjectId");
  assert.deepEqual(new Set(row.encodeAll([HEX, HEX.toUpperCase(), new ObjectId(HEX)])), new Set(["ord_6NDeF7jruUtUH7khKfiiwq"]));
  refusesKeys(row, [HEX.slice(12), { toHexString: () => 7654321 }, { id: HEX }, Buffer.from(HEX, "hex")]);
});

test("a tuple's parts stay apart", () => {
  const row = sealed("(i64, String, ObjectId)");
  const key = [2n ** 53n + 1n, '","', HEX];
  assert.deepEqual(row.decode(row.encode([String(key[0]), key[1], new ObjectId(HEX)])), key);
  refusesKeys(row, [[1, "a"], [1, "a", HEX, 1], [2 ** 53, "a", HEX], ["1,2", "a", HEX], [1, 7654321, HEX], [1, "\ud800", HEX]]);
  refusesKeys(row, [`[1,"a","${HEX}"]`, ["07654321", "a", HEX], ["-0", "a", HEX], [2n ** 63n, "a", HEX], new Array(3)]);
});

test("a bad id is the client's fault", () => {
  const row = entity({ format: "raw", key: "String" });
  const ids = [[42, "RawNumber"], [["a"], "RawNumber"], [undefined, "RawNumber"], ["\ud800", "NotUtf8"], ["", "Empty"]];
  for (const [id, kind] of [...ids, ["a".repeat(1e7), "TooLong"], ["é".repeat(8192), "TooLong"]]) {
    fails(kind, false, () => row.decode(id));
    assert.deepEqual([row.tryDecode(id), row.tryDecodeGlobal(id)], [undefined, undefined]);
  }
});

test("a list is any iterable but a string, and its error has the position", () => {
  const row = sealed("i32");
  assert.deepEqual(row.encodeAll(new Int32Array([4, 2])), [4, 2].map(row.encode));
  assert.match(fails("InvalidKey", true, () => row.encodeAll([1, 1.5])).message, /^position 1: no Order id/);
  assert.match(fails("RawNumber", false, () => row.decodeAll(new Set([row.encode(1), 2]))).message, /^position 1: /);
  for (const list of ["42", new String("42"), 42, { length: 1 }]) fails("InvalidKey", true, () => row.encodeAll(list));
});

test("the declared kinds are Rust's", () => {
  const declared = read("javascript/src/error.ts").match(/(?<=\| ")\w+/g).slice(0, -3);
  const rust = read("encoded-id/src/error.rs").split("pub enum ErrorKind {")[1].split("\n}")[0];
  assert.deepEqual(declared, rust.match(/(?<=^ {4})\w+(?=,$)/gm));
});

test("a damaged id never traps the module", () => {
  let seed = 1;
  const random = (below) => (seed = (seed * 48271) % 0x7fffffff) % below;
  const pieces = ["", "=", "_", "%", "\0", "é", "🧂", "\ud800", "z", "0", "-", "z".repeat(2000)];
  for (const options of [
    ...["xor", "hashids", "sqids", "global", "raw"].map((format) => ({ format, key: "i64" })),
    { format: "sealed", prefix: "a", key: "(i32, String)" },
    { format: "base64url", key: "String" },
    { format: "typeid", key: "Uuid" },
  ]) {
    const row = entity(options);
    const key = { i64: 2n ** 40n, String: "é", Uuid: "01890a5d-ac96-774b-bcce-b302099a8057" }[options.key] ?? [1, "a"];
    for (const [id, decode] of [[row.encode(key), row.tryDecode], [row.encodeGlobal(key), row.tryDecodeGlobal]]) {
      for (let round = 0; round < 3000; round++) {
        const at = random(id.length + 1);
        decode(id.slice(0, at) + pieces[random(pieces.length)] + id.slice(at + random(3)));
      }
      assert.deepEqual(decode(id), key);
    }
  }
});

test("a stack overflow inside a call breaks no later one", () => {
  const row = entity({ format: "sealed", prefix: "row", key: "i32" });
  const id = row.encode(7);
  const descend = () => [row.decode(id), descend()];
  for (let round = 0; round < 20; round++) {
    assert.throws(descend, RangeError);
    assert.equal(row.decode(id), 7);
  }
});

test("memory stays flat over ten million calls", () => {
  const [number, text] = [entity({ format: "xor", key: "i32" }), entity({ format: "base64url", key: "String" })];
  const tuple = sealed("(i32, String)");
  const run = (rounds) => {
    for (let key = 0; key < rounds; key++) {
      number.decode(number.encode(key));
      text.decode(text.encode(`é${key}`));
      if (key % 50 === 0) tuple.tryDecode(tuple.encode([key, "a"]).slice(key % 3));
    }
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  const before = run(10_000);
  assert.ok(run(2_500_000) - before < 1 << 20);
});
