// The package beside the npm libraries, each at its own format: `npm run bench`.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import Hashids from "hashids";
import Sqids from "sqids";
import { fromString, fromUUID, toUUID } from "typeid-js";

import { Catalog } from "../dist/cjs/node.js";
import { lockOf } from "../tests/locks.mjs";

const [KEYS, ROUNDS] = [2_000, 51];

const lock = lockOf(
  { name: "Hashids", format: "hashids", salt: "users", key: "i32" },
  { name: "Sealed", format: "sealed", prefix: "ord", key: "i32" },
  { name: "Sqids", format: "sqids", key: "i32" },
  { name: "TypeId", format: "typeid", prefix: "user", key: "Uuid" },
  { name: "Xor", format: "xor", key: "i32" },
);
const started = performance.now();
const catalog = new Catalog(lock, { secrets: "000102030405060708090a0b0c0d0e0f", salts: ["users"] });
const startUp = performance.now() - started;
const size = gzipSync(readFileSync(new URL("../dist/encoded-id.wasm", import.meta.url))).length;
console.log(`start-up: ${startUp.toFixed(1)} ms; wasm: ${Math.round(size / 1000)} KB gzipped`);

let seed = 1;
const random = () => (seed = (seed * 48271) % 0x7fffffff);
const integers = Array.from({ length: KEYS }, random);
const uuids = integers.map(() =>
  "xxxxxxxx-xxxx-7xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, () => (random() % 16).toString(16)),
);

/** Prints each job's median time, and its ratio to the first. The jobs take turns. */
function race(title, inputs, jobs) {
  const times = Object.values(jobs).map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    Object.values(jobs).forEach((job, index) => {
      const start = performance.now();
      inputs.map((input) => job(input));
      times[index].push(performance.now() - start);
    });
  }
  const nanos = times.map((all) => (all.sort((a, b) => a - b)[ROUNDS >> 1] * 1e6) / inputs.length);
  console.log(`\n${title}`);
  Object.keys(jobs).forEach((name, index) => {
    const [time, ratio] = [nanos[index].toFixed(0), (nanos[index] / nanos[0]).toFixed(2)];
    console.log(`  ${name.padEnd(20)}${time.padStart(8)} ns${ratio.padStart(8)}x`);
  });
}

const [hashids, sqids] = [new Hashids("users"), new Sqids()];
const libraries = [
  ["hashids", "Hashids", integers, (key) => hashids.encode(key), (id) => hashids.decode(id)[0]],
  ["sqids", "Sqids", integers, (key) => sqids.encode([key]), (id) => sqids.decode(id)[0]],
  ["typeid-js", "TypeId", uuids, (key) => fromUUID(key, "user"), (id) => toUUID(fromString(id, "user"))],
];
for (const [library, name, keys, encode, decode] of libraries) {
  const ours = catalog.entity(name);
  const ids = keys.map((key) => encode(key));
  assert.deepEqual(ours.encodeAll(keys), ids);
  race(`${library}: encode`, keys, { "encoded-id": ours.encode, [library]: encode });
  race(`${library}: decode`, ids, { "encoded-id": ours.decode, [library]: decode });
}

const roundTrip = ({ encode, decode }) => (key) => decode(encode(key));
race("round trip", integers, {
  sealed: roundTrip(catalog.entity("Sealed")),
  xor: roundTrip(catalog.entity("Xor")),
  sqids: (key) => sqids.decode(sqids.encode([key])),
});
