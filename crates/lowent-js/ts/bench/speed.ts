// Times decoding beside numcodecs.js's zstd, on the .npy files in some folders, copies included.
//
//     node dist/bench/speed.js FOLDER...

import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Zstd } from "numcodecs";
import { bytesOf } from "../dtypes.js";
import { compress, compressBytes, decompress } from "../index.js";

/** numcodecs' own declarations do not resolve under Node's rules. */
const peer = Zstd as {
  fromConfig(configuration: {
    level: number;
  }): Record<"encode" | "decode", (bytes: Uint8Array) => Promise<Uint8Array>>;
};

const ROUNDS = 5;
const ROUND_MILLISECONDS = 60;
const TARGET_SPEED = 2;
const TARGET_GZIPPED_BYTES = 200_000;

async function fastest(call: () => unknown): Promise<number> {
  let least = Infinity;
  for (const end = performance.now() + ROUND_MILLISECONDS; performance.now() < end;) {
    const before = performance.now();
    await call();
    least = Math.min(least, performance.now() - before);
  }
  return least;
}

/** The decoding speed and the size, each over zstd's. */
async function measure(path: string): Promise<[number, number]> {
  const array = await decompress(await compressBytes(await readFile(path), 1));
  const [bytes, zstd] = [bytesOf(array.data), peer.fromConfig({ level: 3 })];
  const [ours, theirs] = [await compress(array.data, array.shape, array), await zstd.encode(bytes)];
  for (const decoded of [bytesOf((await decompress(ours)).data), await zstd.decode(theirs)]) {
    if (Buffer.compare(decoded, bytes) !== 0) throw new Error(`${path} does not round-trip`);
  }
  let [own, other] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    own = Math.min(own, await fastest(() => decompress(ours)));
    other = Math.min(other, await fastest(() => zstd.decode(theirs)));
  }
  return [other / own, ours.length / theirs.length];
}

const mean = (ratios: number[]) =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
const verdict = (isMet: boolean) => (isMet ? "met" : "SHORT");

const rows: [number, number][] = [];
for (const folder of process.argv.slice(2)) {
  for (const name of (await readdir(folder)).filter((name) => name.endsWith(".npy")).sort()) {
    const row = await measure(join(folder, name));
    console.log(name.padEnd(28), ...row.map((ratio) => ratio.toFixed(2)));
    rows.push(row);
  }
}
if (rows.length === 0) throw new Error("the folders have no .npy file");
const [speed, size] = [mean(rows.map((row) => row[0])), mean(rows.map((row) => row[1]))];
console.log(
  `${rows.length} arrays decode ${speed.toFixed(2)}x as fast as with zstd -3 (${TARGET_SPEED}x ${verdict(speed >= TARGET_SPEED)}), at ${size.toFixed(2)}x its size`,
);
const gzipped = gzipSync(await readFile(new URL("../lowent_decoder.wasm", import.meta.url))).length;
console.log(
  `the decoder is ${gzipped} bytes gzipped (${TARGET_GZIPPED_BYTES} ${verdict(gzipped <= TARGET_GZIPPED_BYTES)})`,
);
