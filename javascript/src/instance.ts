// Passes text to and from the wasm module. wasm/lib.rs describes its functions.
import { type ErrorKind, Failure } from "./error.js";

/** @internal */
export interface Exports {
  memory: { buffer: ArrayBuffer };
  new_input(length: number): number;
  answer(): number;
  set_rollback(): void;
  set_secrets(length: number): number;
  add_salt(length: number): number;
  add_salt_env(length: number): number;
  open(length: number): number;
  check_name(length: number): number;
  encode(length: number, index: number, isGlobal: number): number;
  encode_integer(key: number, index: number, isGlobal: number): number;
  decode(length: number, index: number, isGlobal: number): number;
}

// Up to this length, a loop is faster than a call to the decoder.
const SHORT = 20;
// A list of each length, to build a string from.
const UNITS = Array.from({ length: SHORT + 1 }, (_, length): number[] => new Array<number>(length).fill(0));

// The most bytes that UTF-8 needs for one unit of a string.
const BYTES_PER_UNIT = 3;

const encoder = new TextEncoder();
// By default it would drop a leading U+FEFF, and so give another row's key.
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** @internal */
export class Instance {
  readonly #module: WebAssembly.Module;
  readonly #setUp: (instance: Instance) => void;
  #exports: Exports | undefined;
  // If the caller's stack overflows inside a call, the call stops halfway and this stays true.
  #isInCall = false;
  // When the memory grows, these views of it become empty.
  #memory = new Uint8Array();
  #input = new Uint8Array();
  #answer = new Uint8Array();

  /** @param setUp Gives a new instance of the module its lock and secrets. */
  constructor(module: WebAssembly.Module, setUp: (instance: Instance) => void) {
    this.#module = module;
    this.#setUp = setUp;
    this.#restart();
  }

  /** The module's functions, as of the last `begin` or `write`. */
  get exports(): Exports {
    return this.#exports as Exports;
  }

  /** Starts a call, which `read` ends. A module that was stopped halfway is replaced first. */
  begin(): Exports {
    if (this.#isInCall) this.#restart();
    this.#isInCall = true;
    return this.exports;
  }

  #restart(): void {
    try {
      this.#exports = new WebAssembly.Instance(this.#module).exports as unknown as Exports;
      this.#memory = this.#input = this.#answer = new Uint8Array();
      this.#isInCall = false;
      this.#setUp(this);
    } catch (error) {
      this.#isInCall = true;
      throw error;
    }
  }

  /** Begins a call with this argument, and gives its length. `undefined` if `text` has a lone surrogate. */
  write(text: string): number | undefined {
    this.begin();
    const most = text.length * BYTES_PER_UNIT;
    const { written } = encoder.encodeInto(text, most < this.#input.length ? this.#input : this.#newInput(most + 1));
    // The encoder writes U+FFFD for one, which could be another row's key.
    if (written === text.length || text.isWellFormed()) return written;
    this.#isInCall = false;
    return undefined;
  }

  writeBytes(bytes: Uint8Array): number {
    this.begin();
    this.#newInput(bytes.length).set(bytes);
    return bytes.length;
  }

  /** The answer of the call that returned `length`. */
  read(length: number): string | Failure {
    const text = this.#text(Math.abs(length));
    this.#isInCall = false;
    return length >= 0 ? text : new Failure(...(JSON.parse(text) as [ErrorKind, boolean, string]));
  }

  #newInput(length: number): Uint8Array {
    const at = this.exports.new_input(length) >>> 0;
    return (this.#input = new Uint8Array(this.exports.memory.buffer, at, length));
  }

  #text(length: number): string {
    const at = this.exports.answer() >>> 0;
    if (this.#memory.length === 0) this.#memory = new Uint8Array(this.exports.memory.buffer);
    const memory = this.#memory;
    if (length <= SHORT) {
      const units = UNITS[length] as number[];
      let bits = 0;
      for (let index = 0; index < length; index++) bits |= units[index] = memory[at + index] as number;
      if (bits < 0x80) return String.fromCharCode.apply(null, units);
    }
    // A new view costs half as much as decoding, and an entity's answers mostly have one length.
    if (this.#answer.length !== length || this.#answer.byteOffset !== at) this.#answer = memory.subarray(at, at + length);
    return decoder.decode(this.#answer);
  }
}
