// Writes locks, so that each test vector can have an entity with its options.
import { createHash } from "node:crypto";

const quoted = (text) => `"${text.replace(/["\\]/g, "\\$&").replace(/\p{Cc}/gu, (c) => `\\u{${c.codePointAt(0).toString(16)}}`)}"`;

function option([name, value]) {
  if (value === true) return name;
  if (name === "salt") {
    const hash = createHash("sha256").update(`encoded-id salt:${value}`).digest().readBigUInt64LE();
    return `salt_hash = 0x${hash.toString(16).padStart(16, "0")}`;
  }
  return `${name} = ${["min_length", "lead", "max_key"].includes(name) ? value : quoted(value)}`;
}

/** An option that is empty is left out, but for `separator`, where that differs from the default. */
const line = (options) => Object.entries(options).filter(([name, value]) => value !== "" || name === "separator").map(option).join(", ");

function record({ accept = [], ...options }) {
  const lines = [`entity ${line(options)}`, ...accept.map((form) => `accept ${line({ name: options.name, ...form })}`)];
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(lines.join(""))) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  const check = `check ${Buffer.from(options.name).toString("hex")}-${hash.toString(16).padStart(16, "0")}`;
  return [...lines, 'struct path = "api::Row", package = "."', check].join("\n");
}

export const lockOf = (...entities) => ["version 2", ...entities.map(record), "end", ""].join("\n");
