// Draws a slice of an array.

import type { Decompressed } from "../index.js";

/** A longer side is thinned out to about this many pixels. */
const MOST_PIXELS = 1024;
/** A first or last axis no longer than this is taken for channels, which make poor rows. */
const MOST_CHANNELS = 4;
/** A picture that is thinner than this is stretched. */
const MOST_ASPECT = 6;
const NOT_A_TIME = -(2n ** 63n);

interface Axis {
  length: number;
  step: number;
}

/** An array as pictures of rows and columns. Every other axis counts slices. */
export class Slices {
  readonly count: number;
  readonly #rows: Axis;
  readonly #columns: Axis;
  readonly #others: Axis[];

  constructor(private readonly array: Decompressed) {
    const { shape, fortranOrder } = array;
    const product = (lengths: number[]) => lengths.reduce((all, length) => all * length, 1);
    const axes = shape
      .map((length, axis) => ({
        length,
        step: product(fortranOrder ? shape.slice(0, axis) : shape.slice(axis + 1)),
      }))
      .filter((axis) => axis.length > 1);
    if (axes.length > 2 && (axes.at(-1)?.length ?? 0) <= MOST_CHANNELS)
      axes.unshift(...axes.splice(-1));
    // One axis is wrapped into a square.
    const side = Math.ceil(Math.sqrt(product(shape)));
    const square = [
      { length: Math.ceil(product(shape) / side), step: side },
      { length: side, step: 1 },
    ];
    [this.#rows, this.#columns] = (axes.length < 2 ? square : axes.splice(-2)) as [Axis, Axis];
    this.#others = square.includes(this.#rows) ? [] : axes.reverse();
    this.count = product(this.#others.map((axis) => axis.length));
  }

  /** Returns the least and the greatest value shown. */
  draw(canvas: HTMLCanvasElement, slice: number): [number, number] {
    let start = 0;
    for (const { length, step } of this.#others) {
      start += (slice % length) * step;
      slice = Math.floor(slice / length);
    }
    const [rows, columns] = [thinned(this.#rows), thinned(this.#columns)];
    const values = Float64Array.from({ length: rows.length * columns.length }, (_, at) =>
      valueAt(
        this.array,
        start + Math.floor(at / columns.length) * rows.step + (at % columns.length) * columns.step,
      ),
    );
    const finite = values.filter(Number.isFinite);
    const least = finite.reduce((a, b) => Math.min(a, b), Infinity);
    const greatest = finite.reduce((a, b) => Math.max(a, b), -Infinity);
    const image = new ImageData(columns.length, rows.length);
    values.forEach((value, at) => {
      if (Number.isFinite(value))
        image.data.set(colour((value - least) / (greatest - least || 1)), 4 * at);
    });
    [canvas.width, canvas.height] = [image.width, image.height];
    const aspect = Math.max(image.width / image.height, image.height / image.width);
    canvas.style.objectFit = aspect > MOST_ASPECT ? "fill" : "contain";
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    return [least, greatest];
  }
}

function thinned({ length, step }: Axis): Axis {
  const every = Math.ceil(length / MOST_PIXELS);
  return { length: Math.ceil(length / every), step: step * every };
}

/** NaN past the end. The types of 8 bits and fewer that NumPy lacks are shown by their bits. */
function valueAt({ data, dtype }: Decompressed, index: number): number {
  if (dtype.startsWith("complex"))
    return Math.hypot(Number(data[2 * index]), Number(data[2 * index + 1]));
  const value = Number(data[index]);
  if (/^(datetime|timedelta)/.test(dtype) && data[index] === NOT_A_TIME) return NaN;
  if (dtype === "float16") return fromShortFloat(value, 10, 31);
  return dtype === "bfloat16" ? fromShortFloat(value, 7, 255) : value;
}

function fromShortFloat(bits: number, fractionBits: number, topExponent: number): number {
  const [exponent, fraction] = [
    (bits >> fractionBits) & topExponent,
    (bits / 2 ** fractionBits) % 1,
  ];
  if (exponent === topExponent) return NaN;
  const size = (exponent ? 1 + fraction : 2 * fraction) * 2 ** (exponent - (topExponent >> 1));
  return bits & 0x8000 ? -size : size;
}

/** From dark blue at 0, through green, to yellow at 1. */
function colour(share: number): number[] {
  return [
    20 + 235 * share ** 3,
    30 + 205 * Math.sqrt(share),
    90 + 240 * share * (1 - share) - 30 * share,
    255,
  ];
}
