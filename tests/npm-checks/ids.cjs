// Gives the id of each case on standard input, by the library that defines its format.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const Hashids = require("hashids/cjs");
const Sqids = require("sqids").default;
const { TypeID } = require("typeid-js");

const formats = {
  hashids({ salt, min_length, alphabet, seps, lead, key }) {
    const numbers = [lead, key].filter(Boolean).map(BigInt);
    return new Hashids(salt, Number(min_length), alphabet || undefined, seps || undefined).encode(numbers);
  },
  sqids({ min_length, alphabet, key }) {
    return new Sqids({ minLength: Number(min_length), alphabet: alphabet || undefined }).encode([Number(key)]);
  },
  typeid({ prefix, key }) {
    const bytes = Uint8Array.from(Buffer.from(key.replaceAll("-", ""), "hex"));
    const text = TypeID.fromUUIDBytes(prefix, bytes).toString();
    assert.deepEqual(TypeID.fromString(text).toUUIDBytes(), bytes);
    return text;
  },
};

const cases = JSON.parse(fs.readFileSync(0, "utf8"));
console.log(JSON.stringify(cases.map((options) => formats[options.format](options))));
