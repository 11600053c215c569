/** The cause of an error. All but the last three are the kinds of Rust's `ErrorKind`. */
export type ErrorKind =
  | "Empty"
  | "TooLong"
  | "Length"
  | "Whitespace"
  | "PercentEncoded"
  | "Alphabet"
  | "Character"
  | "Padding"
  | "SpareBits"
  | "RawNumber"
  | "NotCanonical"
  | "NotUtf8"
  | "OutOfRange"
  | "Untyped"
  | "WrongType"
  | "UnknownNamespace"
  | "Unauthentic"
  | "NoKeyring"
  | "InvalidKey"
  | "NoSalt"
  | "InvalidLock"
  | "InvalidOption"
  | "UnknownEntity";

/** Every error of this package. It holds no key, id or secret, so it is safe to log and to send. */
export class EncodedIdError extends Error {
  override readonly name = "EncodedIdError";

  /** @param isServerFault Answer with a 500 if so, and with a 400 if not. */
  constructor(
    readonly kind: ErrorKind,
    readonly isServerFault: boolean,
    message: string,
  ) {
    super(message);
  }
}

/**
 * An error that has not been thrown. `tryDecode` drops it, and so saves the cost of a stack trace.
 * @internal
 */
export class Failure {
  constructor(
    readonly kind: ErrorKind,
    readonly isServerFault: boolean,
    readonly message: string,
  ) {}
}

/**
 * Throws if `result` is a failure. `position` is its place in a list.
 * @internal
 */
export function unwrap<T>(result: T | Failure, position?: number): T {
  if (!(result instanceof Failure)) return result;
  const place = position === undefined ? "" : `position ${position}: `;
  throw new EncodedIdError(result.kind, result.isServerFault, place + result.message);
}

/**
 * A value's type, for a message that must not quote the value.
 * @internal
 */
export function typeName(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}
