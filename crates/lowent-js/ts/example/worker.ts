// Opens a file and codes its array at each level, away from the page so that the page stays responsive.

import { compress, compressBytes, decompress, type Decompressed } from "../index.js";

/** A file, or null for the sample. */
export type Request = File | null;
export type Report =
  | { kind: "array"; array: Decompressed }
  | { kind: "level"; level: number; packed: Uint8Array<ArrayBuffer>; milliseconds: number }
  | { kind: "done" }
  | { kind: "error"; message: string };

const LEVELS = [1, 3, 6, 9];
/** A browser's clock is coarse, so a decoding is repeated for at least this long. */
const TIMED_MILLISECONDS = 100;
const NPY_START = [0x93, ...new TextEncoder().encode("NUMPY")];

function report(message: Report): void {
  postMessage(message);
}

/** Eight maps of drifting hills, with a little noise. */
function sample(): Decompressed {
  const shape = [8, 240, 360] as const;
  const data = Int16Array.from({ length: shape[0] * shape[1] * shape[2] }, (_, at) => {
    const [x, y, time] = [
      at % shape[2],
      Math.floor(at / shape[2]) % shape[1],
      Math.floor(at / shape[2] / shape[1]),
    ];
    const height =
      300 * Math.sin(x / 45 + time / 3) * Math.cos(y / 35) +
      120 * Math.sin((x + 2 * y) / 28 - time / 2);
    return Math.max(0, height + 100 + 3 * Math.random());
  });
  return { data, shape: [...shape], dtype: "int16", fortranOrder: false, bigEndian: false };
}

async function open(file: File): Promise<Decompressed> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (!NPY_START.every((byte, at) => bytes[at] === byte)) return decompress(bytes);
  // lowent finds the array in a .npy file. If it finds none, all the file's bytes come back.
  const array = await decompress(await compressBytes(bytes, { level: 1 }));
  if (array.data.byteLength < bytes.length) return array;
  throw new Error("this .npy file is damaged, or holds no array of numbers");
}

async function timeDecoding(packed: Uint8Array): Promise<number> {
  await decompress(packed);
  const start = performance.now();
  for (let runs = 1; ; runs++) {
    await decompress(packed);
    const elapsed = performance.now() - start;
    if (elapsed >= TIMED_MILLISECONDS) return elapsed / runs;
  }
}

async function work(request: Request): Promise<void> {
  const array = request ? await open(request) : sample();
  if (array.data.length === 0) throw new Error("its array has no values");
  report({ kind: "array", array });
  for (const level of LEVELS) {
    const packed = await compress(array.data, array.shape, { ...array, level });
    report({ kind: "level", level, packed, milliseconds: await timeDecoding(packed) });
  }
  report({ kind: "done" });
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  work(data).catch((error: unknown) => {
    const isForeign = (error as { code?: unknown }).code === "not-lowent";
    report({
      kind: "error",
      message: isForeign ? "it is neither a .npy nor a .lwt file" : (error as Error).message,
    });
  });
});
