import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import {
  compress,
  compressBytes,
  decompress,
  decompressBytes,
  locateWasm,
  LowentError,
} from "lowent";
import { described, newFolder, python } from "./helpers.js";

const wasm = (name) => new URL(import.meta.resolve(`lowent/lowent_${name}.wasm`));
const heights = Int16Array.from({ length: 6000 }, (_, at) => (at % 100) + ((at * at) % 7));
const failure =
  (code, message = /./) =>
  (error) =>
    error instanceof LowentError && error.code === code && message.test(error.message);

/** Runs `work` with a new instance of each module, and hands it every instance that is made. */
async function watchingInstances(context, work) {
  const [instances, instantiate] = [[], WebAssembly.instantiate];
  context.mock.method(WebAssembly, "instantiate", async (module) => {
    instances.push({ exports: { ...(await instantiate(module)).exports } });
    return instances.at(-1);
  });
  locateWasm({ decoder: wasm("decoder"), encoder: readFileSync(wasm("encoder")) });
  await work(instances);
}

test("Python's frames are read, and written again with the same bytes", async () => {
  for (const { path, level, ...expected } of python("frames", newFolder())) {
    const packed = readFileSync(path);
    const array = await decompress(packed);
    assert.deepEqual(described(array), expected, path);
    assert.ok(packed.equals(await compress(array.data, array.shape, { ...array, level })), path);
  }
});

test("the golden files of every version are read or refused as in Python", async () => {
  const files = python("golden", ".", process.env.LOWENT_GOLDEN);
  assert.ok(
    files.filter((file) => file.digest).length > 200 &&
      files.filter((file) => !file.digest).length > 200,
  );
  for (const { path, ...expected } of files) {
    const decoded = decompress(readFileSync(path), { maxBytes: 2 ** 26 });
    // With 32-bit addresses an axis cannot be that long, even in an empty array.
    if (expected.shape?.some((length) => length >= 2 ** 32))
      await assert.rejects(decoded, failure("output-limit"), path);
    else if (expected.digest) assert.deepEqual(described(await decoded), expected, path);
    else
      await assert.rejects(
        decoded,
        (error) => error instanceof LowentError && error.code !== "internal",
        path,
      );
  }
});

test("any view or buffer is taken, and the result is the caller's own", async () => {
  const packed = await compress(heights.subarray(100), [59, 100], 6);
  const shifted = new Uint8Array([0, ...packed]).subarray(1);
  const arrays = await Promise.all(
    [packed.buffer, shifted, new DataView(packed.buffer)].map((bytes) => decompress(bytes)),
  );
  await decompress(await compress(new Uint8Array(1 << 24)));
  for (const { data, shape } of arrays)
    assert.deepEqual([data, shape], [heights.slice(100), [59, 100]]);
  assert.equal((await compress(heights, undefined, { formatVersion: 2 }))[3], 2);
  assert.deepEqual(
    (await decompress(await compress(new Uint8ClampedArray([7])))).data,
    new Uint8Array([7]),
  );
  assert.deepEqual(
    await decompressBytes(await compressBytes(heights)),
    new Uint8Array(heights.buffer),
  );
});

test("the input is taken at once, whether or not the module is loaded", async () => {
  locateWasm({ encoder: wasm("encoder").pathname });
  for (let round = 0; round < 2; round++) {
    const reused = new Int16Array(1);
    const frames = await Promise.all([1, 2, 3].map((value) => compress(reused.fill(value))));
    const arrays = await Promise.all(frames.map((frame) => decompress(frame)));
    assert.deepEqual(
      arrays.map((array) => array.data[0]),
      [1, 2, 3],
    );
  }
});

test("damaged data names its cause, and the next call works", async () => {
  const packed = await compress(heights, [60, 100]);
  const flipped = (at) => packed.map((byte, index) => (index === at ? byte ^ 16 : byte));
  await assert.rejects(decompress(new TextEncoder().encode("plain text")), failure("not-lowent"));
  await assert.rejects(decompress(packed.subarray(0, -1)), failure("truncated"));
  await assert.rejects(decompress(flipped(packed.length - 9)), failure("corrupt", /checksum/));
  await assert.rejects(decompress(flipped(3)), failure("newer-version"));
  await assert.rejects(decompressBytes(packed), failure("wrong-kind"));
  await assert.rejects(
    decompress(packed, { maxBytes: 11_999 }),
    failure("output-limit", /12000 bytes/),
  );
  await assert.rejects(
    decompressBytes(await compressBytes(heights), { maxBytes: 1 }),
    failure("output-limit"),
  );
  for (let at = 0; at < packed.length; at++)
    await assert.rejects(decompress(flipped(at)), LowentError);
  assert.deepEqual((await decompress(packed, { maxBytes: 12_000 })).data, heights);
});

test("wrong arguments are named", async () => {
  for (const [call, name, message] of [
    [() => decompress("text"), "TypeError", /ArrayBuffer/],
    [() => decompress(heights, { maxBytes: -1 }), "RangeError", /maxBytes/],
    [() => compress([1, 2]), "TypeError", /typed array/],
    [() => compress(heights, { level: 1 }), "TypeError", /shape/],
    [() => compress(heights, [61, 100]), "RangeError", /12200 bytes/],
    [() => compress(heights, [0.5, 12_000]), "RangeError", /whole number/],
    [() => compress(heights, [6000], "9"), "TypeError", /options/],
    [
      () => compress(new BigInt64Array(1), [1], { dtype: "datetime64[zz]" }),
      "RangeError",
      /no dtype/,
    ],
    [() => compress(heights, [6000], { format_version: 2 }), "TypeError", /no option format_v/],
    [() => decompress(heights, { rows: [0, 1] }), "TypeError", /no option rows/],
    [() => compress(heights, [6000], 259), "RangeError", /level/],
    [() => compress(heights, [6000], { dtype: "bool" }), "TypeError", /needs a Uint8Array/],
    [() => compress(heights, [6000], { dtype: "int17" }), "RangeError", /no dtype/],
    [
      () => compress(new Uint16Array(1), [1], { dtype: "bfloat16", formatVersion: 2 }),
      "RangeError",
      /version 3/,
    ],
  ]) {
    await assert.rejects(call, { name, message });
  }
});

test("the encoder is loaded only to encode, and ten thousand calls do not grow the memory", async (context) => {
  const packed = await compress(heights, [60, 100]);
  await watchingInstances(context, async (instances) => {
    await decompress(packed);
    assert.equal(instances.length, 1);
    const round = async (number) => {
      await decompress(await compress(heights.subarray((number % 50) * 100)));
      await assert.rejects(decompress(packed.subarray(0, number % packed.length)), LowentError);
    };
    const sizes = () => instances.map((instance) => instance.exports.memory.buffer.byteLength);
    for (let number = 0; number < 200; number++) await round(number);
    const before = sizes();
    for (let number = 0; number < 10_000; number++) await round(number);
    assert.deepEqual([sizes(), before.length], [before, 2]);
  });
});

test("an instance that trapped is given up, also by the calls that waited for it", async (context) => {
  const packed = await compress(heights);
  await watchingInstances(context, async (instances) => {
    await compress(heights);
    const { exports } = instances[0];
    const real = exports.compress_array;
    // More values than there is input, which panics.
    exports.compress_array = (length, ...rest) => real(length + 1000, ...rest);
    const [first, second] = [compress(heights), compress(heights)];
    await assert.rejects(first, failure("internal", /panicked/));
    assert.deepEqual([await second, instances.length], [packed, 2]);
  });
});

test("a module that cannot be loaded says so, and can be loaded later", async () => {
  locateWasm({ encoder: wasm("decoder") });
  await assert.rejects(compress(heights), failure("cannot-load", /has no compress_array/));
  const path = `${newFolder()}/late.wasm`;
  locateWasm({ encoder: `file://${path}` });
  await assert.rejects(compress(heights), failure("cannot-load", /late\.wasm/));
  writeFileSync(path, readFileSync(wasm("encoder")));
  assert.deepEqual((await decompress(await compress(heights))).data, heights);
});

test("the package is small, needs nothing else, and names no folder of its builder", () => {
  const decoder = readFileSync(wasm("decoder"));
  assert.ok(gzipSync(decoder).length <= 200_000);
  assert.ok(!decoder.includes("registry/src"));
  const folder = new URL(".", import.meta.resolve("lowent/package.json"));
  assert.equal(JSON.parse(readFileSync(new URL("package.json", folder))).dependencies, undefined);
  assert.ok(readFileSync(new URL("dist/LICENSE-MIT", folder)).length > 200);
});

test("the README's examples pass the type checker, and run", () => {
  const readme = readFileSync(
    new URL("README.md", import.meta.resolve("lowent/package.json")),
    "utf8",
  );
  const [first, second] = [...readme.matchAll(/```js\n(.*?)```/gs)].map((match) => match[1]);
  const folder = newFolder();
  writeFileSync(`${folder}/first.ts`, first);
  writeFileSync(`${folder}/second.ts`, second);
  const check = (file, ...flags) => {
    const strict = ["--ignoreConfig", "--strict", "--module", "nodenext", "--target", "es2022"];
    execFileSync("npx", ["--no", "--", "tsc", ...strict, ...flags, `${folder}/${file}`], {
      stdio: "inherit",
    });
  };
  // The package's own declarations must do without those of a browser.
  check("first.ts", "--lib", "es2022", "--types", "node");
  check("second.ts", "--skipLibCheck");
  assert.match(
    execFileSync(process.execPath, [`${folder}/first.js`], { encoding: "utf8" }),
    /uint16 \[ 200, 300 \]/,
  );
});
