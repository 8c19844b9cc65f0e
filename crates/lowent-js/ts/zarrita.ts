/** lowent's codecs for zarrita, for Zarr's formats 2 and 3. */

import { bytesOf, type Dtype, holderOf } from "./dtypes.js";
import { compress, type CompressOptions, decompress, LowentError } from "./index.js";

/** What is used of zarrita's `registry`. Its own types are not named, so that this package needs none of it. */
export interface Registry {
  get(name: string): (() => Promise<unknown>) | undefined;
  set(name: string, load: () => Promise<never>): unknown;
}

interface Meta {
  dataType: string;
  shape: number[];
  codecs: { name: string; configuration?: Record<string, unknown> }[];
}

interface Chunk {
  data: Pick<ArrayBufferView, "buffer" | "byteOffset" | "byteLength">;
  shape: number[];
  stride: number[];
}

interface BytesCodec {
  fromConfig(configuration: { endian: "little" }, meta: Meta): { decode(bytes: Uint8Array): Chunk };
}

type Configuration = Record<string, unknown> | undefined;

const FORMAT_2_NAME = "numcodecs.lowent";
/** The format version of a configuration that has no key but `best`. */
const PLAIN_VERSION = 2;

/** Lets zarrita read and write stores of lowent: `register(zarr.registry)`. */
export function register(registry: Registry): void {
  const loadBytesCodec = registry.get("bytes");
  if (!loadBytesCodec) throw new TypeError("this is not zarrita's registry");
  registry.set("lowent", async () => {
    const bytesCodec = (await loadBytesCodec()) as BytesCodec;
    return {
      fromConfig: (given: Configuration, meta: Meta) => serializer(given, meta, bytesCodec),
    } as never;
  });
  registry.set(FORMAT_2_NAME, () => Promise.resolve({ fromConfig: compressor } as never));
}

/** For format 3. A chunk is an array in C order, with its axes as they are after any transposition. */
function serializer(configuration: Configuration, meta: Meta, bytesCodec: BytesCodec) {
  const size = chunkSize(meta);
  if (size === undefined) throw new TypeError(`lowent cannot code the data type ${meta.dataType}`);
  // zarrita's own codec makes its kind of array, which for bools is no typed one.
  const plain = bytesCodec.fromConfig({ endian: "little" }, meta);
  return {
    kind: "array_to_bytes",
    async decode(packed: Uint8Array): Promise<Chunk> {
      const array = await decompressChunk(packed, size);
      if (array.dtype !== meta.dataType || array.fortranOrder) {
        const held = array.fortranOrder ? "in Fortran order" : array.dtype;
        throw new LowentError(
          "wrong-kind",
          `a chunk is ${held}, and not ${meta.dataType} in C order`,
        );
      }
      return plain.decode(bytesOf(array.data));
    },
    async encode({ data, shape, stride }: Chunk): Promise<Uint8Array> {
      // zarrita transposes by strides. Two are equal only where the faster axis has the length 1.
      const axes = shape.map((length, axis) => ({ length, step: stride[axis] ?? 0 }));
      axes.sort((a, b) => b.step - a.step || b.length - a.length);
      const dtype = meta.dataType as Dtype;
      const stored = axes.map((axis) => axis.length);
      return compress(typed(bytesOf(data), dtype), stored, { ...optionsOf(configuration), dtype });
    },
  };
}

/** For format 2. A frame keeps the array that it was handed, and gives back that array's memory. */
function compressor(configuration: Configuration, meta: Meta) {
  const last = meta.codecs.map(({ name }) => name).lastIndexOf(FORMAT_2_NAME);
  const earlier = meta.codecs.slice(0, last);
  // After one of numcodecs' filters, the bytes may be of any type and number.
  const isFiltered = earlier.some(({ name }) => name.startsWith("numcodecs."));
  const size = isFiltered ? undefined : chunkSize(meta);
  return {
    kind: "bytes_to_bytes",
    async decode(packed: Uint8Array): Promise<Uint8Array> {
      const { data, bigEndian } = await decompressChunk(packed, size);
      return bigEndian ? swapped(bytesOf(data), data.BYTES_PER_ELEMENT) : bytesOf(data);
    },
    async encode(bytes: Uint8Array): Promise<Uint8Array> {
      const options = optionsOf(configuration);
      if (bytes.length !== size) return compress(bytes, undefined, options);
      const dtype = meta.dataType as Dtype;
      const bigEndian = meta.codecs.some((codec) => codec.configuration?.endian === "big");
      const fortranOrder = earlier.some(({ name }) => name === "transpose");
      const data = typed(bytes, dtype);
      if (bigEndian) swapped(bytesOf(data), data.BYTES_PER_ELEMENT);
      return compress(data, meta.shape, { ...options, dtype, bigEndian, fortranOrder });
    },
  };
}

/** The bytes of a chunk, if its type is one of lowent's. */
function chunkSize({ dataType, shape }: Meta): number | undefined {
  const size = holderOf(dataType)?.BYTES_PER_ELEMENT;
  return size && shape.reduce((bytes, length) => bytes * length, size);
}

async function decompressChunk(packed: Uint8Array, size: number | undefined) {
  const array = await decompress(packed, { maxBytes: size });
  if (size !== undefined && array.data.byteLength !== size) {
    throw new LowentError("wrong-kind", `a chunk has ${array.data.byteLength} bytes, not ${size}`);
  }
  return array;
}

/** A copy of `bytes`, as values. */
function typed(bytes: Uint8Array, dtype: Dtype) {
  return new (holderOf(dtype) ?? Uint8Array)(new Uint8Array(bytes).buffer);
}

/** Reverses each `size` bytes in place. */
function swapped(bytes: Uint8Array, size: number): Uint8Array {
  for (let start = 0; start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low] ?? 0;
      bytes[low] = bytes[high] ?? 0;
      bytes[high] = byte;
    }
  }
  return bytes;
}

/** The rules are those of the Python codecs, which must be able to open the store. Reading needs none of it. */
function optionsOf(configuration: Configuration): CompressOptions {
  const { best = false, level, format_version: version, ...others } = configuration ?? {};
  const unknown = Object.keys(others).find((key) => key !== "max_buffer_size");
  if (unknown !== undefined) throw new RangeError(`the codec lowent has no option ${unknown}`);
  if (typeof best !== "boolean") throw new TypeError("best must be true or false");
  const chosen = (level ?? (best ? 9 : 3)) as number;
  const formatVersion = (version ?? (level == null ? PLAIN_VERSION : undefined)) as
    number | undefined;
  if (best && chosen !== 9) throw new RangeError(`best means level 9, and not ${chosen}`);
  if (formatVersion === PLAIN_VERSION && chosen !== 3 && chosen !== 9) {
    throw new RangeError(
      `a codec that writes format version 2 takes only the levels 3 and 9, and not ${chosen}`,
    );
  }
  return { level: chosen, formatVersion };
}
