/** Lossless compression of low-entropy arrays. Every call loads its WebAssembly when it is first needed. */

import {
  bytesOf,
  type Dtype,
  dtypeOf,
  fromDescr,
  holderOf,
  toDescr,
  type TypedArray,
  type Values,
} from "./dtypes.js";
import { LowentError } from "./error.js";
import { Module, type WasmSource } from "./module.js";

export type { Dtype, TypedArray, WasmSource };
export { type ErrorCode, LowentError } from "./error.js";

/** Compressed data, or a file's content. */
export type Bytes = ArrayBufferLike | ArrayBufferView;

/** An array. Pass it back as `compress(array.data, array.shape, array)` to keep all that it says. */
export type Decompressed = Values & {
  /** The length of each axis. */
  shape: number[];
  /** Whether the first axis changes fastest in `data`, and not the last. */
  fortranOrder: boolean;
  /** Whether NumPy would get a big-endian array. `data` holds plain numbers either way. */
  bigEndian: boolean;
};

export interface DecompressOptions {
  /** Data that would decode to more bytes is refused before it is decoded. The default is 1 GiB. */
  maxBytes?: number | undefined;
}

export interface CompressOptions {
  /** From 1, the fastest, to 9, the smallest. The default is 3. */
  level?: number | undefined;
  /** The version of the format to write. The default is the newest; lowent 0.2 reads version 2. */
  formatVersion?: number | undefined;
}

export interface ArrayOptions extends CompressOptions {
  /** A type that the typed array cannot tell, such as `bool` for a `Uint8Array`. */
  dtype?: Dtype | undefined;
  /** Counts only if `compress` is given no shape of its own. */
  shape?: readonly number[] | undefined;
  fortranOrder?: boolean | undefined;
  bigEndian?: boolean | undefined;
}

const DEFAULT_MAX_BYTES = 2 ** 30;
const COMPRESS_KEYS = ["level", "formatVersion"];
/** With `data`, a decompressed array can serve as the options. */
const ARRAY_KEYS = [...COMPRESS_KEYS, "dtype", "fortranOrder", "bigEndian", "shape", "data"];

// Bundlers find the files by this very form of expression.
const decoder = new Module<{
  decompress_array(limit: number): void;
  decompress_bytes(limit: number): void;
}>(() => new URL("./lowent_decoder.wasm", import.meta.url), "decompress_array");
const encoder = new Module<{
  compress_array(valuesLength: number, level: number, formatVersion: number): void;
  compress_bytes(level: number, formatVersion: number): void;
}>(() => new URL("./lowent_encoder.wasm", import.meta.url), "compress_array");

/** Says where the `.wasm` files are, if they do not lie beside this script. */
export function locateWasm(sources: { decoder?: WasmSource; encoder?: WasmSource }): void {
  if (sources.decoder) decoder.loadFrom(sources.decoder);
  if (sources.encoder) encoder.loadFrom(sources.encoder);
}

/**
 * Decompresses what lowent writes in any language. A compressed `.npy` file gives its array.
 * Data without a shape has one axis, and other files are `uint8`. Joined arrays are refused.
 */
export async function decompress(
  packed: Bytes,
  options: DecompressOptions = {},
): Promise<Decompressed> {
  const limit = limitOf(options);
  const { words, output } = await decoder.call([asBytes(packed)], (calls) => {
    calls.decompress_array(limit);
  });
  const [descr = "", order, ...shape] = words;
  const { dtype, bigEndian } = fromDescr(descr);
  const Holder = holderOf(dtype);
  if (!Holder)
    throw new LowentError("internal", `a bug in lowent: nothing holds the type ${dtype}`);
  const data = new Holder(output.buffer);
  const values = { data, dtype } as Values;
  return { ...values, shape: shape.map(Number), fortranOrder: order === "F", bigEndian };
}

/** Gives back the file that `compressBytes` or the command compressed. */
export async function decompressBytes(
  packed: Bytes,
  options: DecompressOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const limit = limitOf(options);
  const reply = await decoder.call([asBytes(packed)], (calls) => {
    calls.decompress_bytes(limit);
  });
  return reply.output;
}

/** Compresses an array, to the same bytes as Rust and Python. Without a shape it has one axis. A number in place of the options is the level. */
export async function compress(
  data: TypedArray | ArrayBufferView,
  shape?: readonly number[],
  options: ArrayOptions | number = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const given: ArrayOptions = asOptions(options, ARRAY_KEYS);
  const dtype = checkedDtype(data, given.dtype);
  const count = (data as TypedArray).length / (dtype.startsWith("complex") ? 2 : 1);
  const lengths = shape ?? given.shape ?? [count];
  if (!Array.isArray(lengths)) throw new TypeError("the shape must be an array of lengths");
  const words = [toDescr(dtype, given.bigEndian ?? false), given.fortranOrder ? "F" : "C"];
  words.push(...lengths.map((length) => String(whole("a length", length, 0, 2 ** 32 - 1))));
  const [values, settings] = [bytesOf(data), settingsOf(given)];
  const reply = await encoder.call([values, new TextEncoder().encode(words.join(" "))], (calls) => {
    calls.compress_array(values.length, ...settings);
  });
  return reply.output;
}

/** Compresses a file's content as the command does. It finds the array in a `.npy` file. */
export async function compressBytes(
  bytes: Bytes,
  options: CompressOptions | number = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const settings = settingsOf(asOptions(options, COMPRESS_KEYS));
  const reply = await encoder.call([asBytes(bytes)], (calls) => {
    calls.compress_bytes(...settings);
  });
  return reply.output;
}

function asOptions(options: unknown, keys: string[]): CompressOptions {
  if (typeof options === "number") return { level: options };
  if (typeof options === "object" && options !== null) return known(options, keys);
  throw new TypeError("the options must be an object, or a level as a number");
}

/** A misspelt option must not pass for a missing one. */
function known<Options extends object>(options: Options, keys: string[]): Options {
  const unknown = Object.keys(options).find((key) => !keys.includes(key));
  if (unknown === undefined) return options;
  throw new TypeError(`there is no option ${unknown}; the options are ${keys.join(", ")}`);
}

function asBytes(bytes: Bytes): Uint8Array {
  if (ArrayBuffer.isView(bytes)) return bytesOf(bytes);
  if (Object.prototype.toString.call(bytes).endsWith("ArrayBuffer]")) return new Uint8Array(bytes);
  throw new TypeError("the bytes must be an ArrayBuffer or a view of one, such as a Uint8Array");
}

function checkedDtype(data: unknown, wanted: Dtype | undefined): Dtype {
  const own = dtypeOf(data);
  if (!own) throw new TypeError("the data must be a typed array, such as an Int16Array");
  const dtype = wanted ?? own;
  const holder = /^(\w+|(datetime|timedelta)64\[\d*([YMWDhm]|[munpfa]?s)\])$/.test(dtype)
    ? holderOf(dtype)
    : undefined;
  if (!holder) throw new RangeError(`there is no dtype ${dtype}`);
  if (holder !== holderOf(own)) throw new TypeError(`the dtype ${dtype} needs a ${holder.name}`);
  return dtype;
}

function whole(name: string, value: unknown, least: number, most: number): number {
  if (typeof value !== "number")
    throw new TypeError(`${name} must be a number, not a ${typeof value}`);
  if (Math.floor(value) === value && value >= least && value <= most) return value;
  throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
}

function limitOf(options: DecompressOptions): number {
  const { maxBytes = DEFAULT_MAX_BYTES } = known(options, ["maxBytes"]);
  return whole("maxBytes", maxBytes, 0, Infinity);
}

/** To the module, 0 means the default. */
function settingsOf({ level, formatVersion }: CompressOptions): [number, number] {
  return [
    level === undefined ? 0 : whole("the level", level, 1, 9),
    formatVersion === undefined ? 0 : whole("formatVersion", formatVersion, 2, 3),
  ];
}
