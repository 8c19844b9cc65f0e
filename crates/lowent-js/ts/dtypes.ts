// The types of elements: their names here, the names that frames keep, and their typed arrays.

/** What holds an array's values. */
export type TypedArray<Buffer extends ArrayBufferLike = ArrayBufferLike> =
  | Uint8Array<Buffer>
  | Int8Array<Buffer>
  | Uint16Array<Buffer>
  | Int16Array<Buffer>
  | Uint32Array<Buffer>
  | Int32Array<Buffer>
  | BigUint64Array<Buffer>
  | BigInt64Array<Buffer>
  | Float32Array<Buffer>
  | Float64Array<Buffer>;

/** NumPy's name for a type. */
export type Dtype =
  | "bool"
  | `${"int" | "uint"}${4 | 8 | 16 | 32 | 64}`
  | `float${16 | 32 | 64}`
  | `complex${64 | 128}`
  | `${"datetime64" | "timedelta64"}${"" | `[${string}]`}`
  | "bfloat16"
  | `float8_${string}`;

interface Held<Name extends Dtype, Data> {
  /** The values. A complex number is two of them. float16 and the types that NumPy lacks come as their bits. */
  data: Data;
  dtype: Name;
}

/** Testing `dtype` narrows `data`. */
export type Values =
  | Held<"uint8" | "bool" | "int4" | "uint4" | `float8_${string}`, Uint8Array<ArrayBuffer>>
  | Held<"int8", Int8Array<ArrayBuffer>>
  | Held<"uint16" | "float16" | "bfloat16", Uint16Array<ArrayBuffer>>
  | Held<"int16", Int16Array<ArrayBuffer>>
  | Held<"uint32", Uint32Array<ArrayBuffer>>
  | Held<"int32", Int32Array<ArrayBuffer>>
  | Held<"uint64", BigUint64Array<ArrayBuffer>>
  | Held<
      "int64" | Extract<Dtype, `${"datetime" | "timedelta"}${string}`>,
      BigInt64Array<ArrayBuffer>
    >
  | Held<"float32" | "complex64", Float32Array<ArrayBuffer>>
  | Held<"float64" | "complex128", Float64Array<ArrayBuffer>>;

interface Holder {
  new (buffer: ArrayBuffer): TypedArray<ArrayBuffer>;
  readonly BYTES_PER_ELEMENT: number;
  readonly name: string;
}

/** Each name, NumPy's code for it, and what holds it. A typed array's own type comes first. */
const NUMPY_TYPES: [Dtype, string, Holder][] = [
  ["uint8", "u1", Uint8Array],
  ["int8", "i1", Int8Array],
  ["uint16", "u2", Uint16Array],
  ["int16", "i2", Int16Array],
  ["uint32", "u4", Uint32Array],
  ["int32", "i4", Int32Array],
  ["uint64", "u8", BigUint64Array],
  ["int64", "i8", BigInt64Array],
  ["float32", "f4", Float32Array],
  ["float64", "f8", Float64Array],
  ["bool", "b1", Uint8Array],
  ["float16", "f2", Uint16Array],
  ["complex64", "c8", Float32Array],
  ["complex128", "c16", Float64Array],
  ["datetime64", "M8", BigInt64Array],
  ["timedelta64", "m8", BigInt64Array],
];

/** A name without the unit that a time may have, and that unit. */
function splitUnit(name: string): [string, string] {
  const bracket = name.indexOf("[");
  return bracket < 0 ? [name, ""] : [name.slice(0, bracket), name.slice(bracket)];
}

function numpyType(dtype: string): [Dtype, string, Holder] | undefined {
  return NUMPY_TYPES.find(([name]) => name === splitUnit(dtype)[0]);
}

/** Undefined if lowent has no such type. Those that NumPy lacks are held as their bits. */
export function holderOf(dtype: string): Holder | undefined {
  if (dtype === "bfloat16") return Uint16Array;
  return /^(u?int4|float8_\w+)$/.test(dtype) ? Uint8Array : numpyType(dtype)?.[2];
}

/** The type that a typed array has by itself. */
export function dtypeOf(data: unknown): Dtype | undefined {
  // The tag is also right for an array from another frame or context, where `instanceof` is not.
  const tag = ArrayBuffer.isView(data) && (data as TypedArray)[Symbol.toStringTag];
  const others: Record<string, Dtype> = { Uint8ClampedArray: "uint8", Float16Array: "float16" };
  return others[String(tag)] ?? NUMPY_TYPES.find(([, , holder]) => holder.name === tag)?.[0];
}

/** The name that a frame keeps, such as `>i2` or `bfloat16`. */
export function toDescr(dtype: Dtype, bigEndian: boolean): string {
  const found = numpyType(dtype);
  if (!found) return dtype;
  const order = found[2].BYTES_PER_ELEMENT === 1 ? "|" : bigEndian ? ">" : "<";
  return order + found[1] + splitUnit(dtype)[1];
}

export function fromDescr(descr: string): { dtype: Dtype; bigEndian: boolean } {
  const [code, unit] = splitUnit(descr.slice(1));
  const found = NUMPY_TYPES.find((type) => type[1] === code);
  const bigEndian = descr.startsWith(">") && found?.[2].BYTES_PER_ELEMENT !== 1;
  return { dtype: (found ? found[0] + unit : descr) as Dtype, bigEndian };
}

export function bytesOf(
  data: Pick<ArrayBufferView, "buffer" | "byteOffset" | "byteLength">,
): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}
