// Converts between JavaScript's values and a key's text, as the command line has it.
import { Failure, typeName } from "./error.js";

/** The driver's `ObjectId`, of any version of `bson`. */
export interface ObjectIdLike {
  toHexString(): string;
}

export type KeyPart = number | bigint | string;
/** What `decode` gives. The lock decides which. */
export type Key = KeyPart | KeyPart[];
/** What `encode` takes. */
export type KeyInput = KeyPart | ObjectIdLike | readonly (KeyPart | ObjectIdLike)[];

/** @internal */
export type PartType = "I16" | "I32" | "U32" | "I64" | "U64" | "String" | "Uuid" | "ObjectId";

/**
 * No id is longer, so no key is either.
 * @internal
 */
export const MAX_LENGTH = 8192;

const PAST_ANY_KEY = 1n << 64n;

/** @internal */
export function keyText(key: unknown, types: readonly PartType[]): string | Failure {
  if (types.length === 1) return partText(key, types[0] as PartType);
  if (!Array.isArray(key) || key.length !== types.length) {
    return invalid(`the key is not an array of ${types.length} parts`);
  }
  const parts = [];
  for (const [index, type] of types.entries()) {
    const text = partText(key[index], type);
    if (text instanceof Failure) return invalid(`in part ${index + 1}, ${text.message}`);
    if (!text.isWellFormed()) return invalid(`part ${index + 1} has a lone surrogate`);
    // Text that is not all digits goes in quotes, where it cannot pass for a number or for more parts.
    parts.push(isInteger(type) && isNumeral(text) ? text : JSON.stringify(text));
  }
  return `[${parts.join(",")}]`;
}

function partText(part: unknown, type: PartType): string | Failure {
  if (typeof part === "string") {
    return part.length > MAX_LENGTH ? invalid("the key is too long") : part;
  }
  if (isInteger(type)) {
    if (Number.isSafeInteger(part)) return String(part);
    if (typeof part === "number") {
      const advice = "the key is 2^53 or more from zero, and may have been rounded; pass a bigint or decimal text";
      return invalid(Number.isInteger(part) ? advice : "the key is not a whole number");
    }
    if (typeof part === "bigint") {
      const fits = part < PAST_ANY_KEY && part > -PAST_ANY_KEY;
      return fits ? String(part) : invalid("the key does not fit in 64 bits");
    }
    return invalid(`the key is ${typeName(part)}, and not an integer`);
  }
  if (type === "ObjectId" && isObjectId(part)) return partText(part.toHexString(), "String");
  return invalid(`the key is ${typeName(part)}, and not a string`);
}

/** Not a regular expression: V8 ends the process if it has to compile one with the stack nearly full. */
function isNumeral(text: string): boolean {
  return text !== "" && [...text].every((character): boolean => "-0123456789".includes(character));
}

function isObjectId(value: unknown): value is ObjectIdLike {
  return typeof (value as Partial<ObjectIdLike> | null | undefined)?.toHexString === "function";
}

/** @internal */
export function isInteger(type: PartType): boolean {
  return type !== "String" && type !== "Uuid" && type !== "ObjectId";
}

function invalid(cause: string): Failure {
  return new Failure("InvalidKey", true, cause);
}

/** @internal */
export function keyValue(text: string, types: readonly PartType[]): Key {
  if (types.length === 1) return partValue(text, types[0] as PartType);
  return (JSON.parse(text) as string[]).map((part, index) => partValue(part, types[index] as PartType));
}

function partValue(text: string, type: PartType): KeyPart {
  if (type === "I64" || type === "U64") return BigInt(text);
  return isInteger(type) ? Number(text) : text;
}
