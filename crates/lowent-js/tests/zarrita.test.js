import assert from "node:assert/strict";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { compress, LowentError } from "lowent";
import { register } from "lowent/zarrita";
import * as zarr from "zarrita";
import { FileSystemStore } from "@zarrita/storage";
import { newFolder, python } from "./helpers.js";

register(zarr.registry);

const SHAPE = [5, 12, 21];

/** The values of other_side.py, in C order. */
function ramp(dtype) {
  const values = Array.from({ length: 5 * 12 * 21 }, (_, at) => (at * 7) % 101);
  if (dtype === "bool") return values.map((value) => value % 3 === 0);
  return /int64/.test(dtype) ? values.map((value) => BigInt(value) + (1n << 60n)) : values;
}

async function valuesOf(array) {
  const { data, stride } = await zarr.get(array);
  const all = [...data];
  return all.map(
    (_, at) =>
      all[
        Math.floor(at / 252) * stride[0] +
          (Math.floor(at / 21) % 12) * stride[1] +
          (at % 21) * stride[2]
      ],
  );
}

async function writeRamp(array) {
  const Data = (await array.getChunk([0, 0, 0])).data.constructor;
  await zarr.set(array, null, {
    data: new Data(ramp(array.dtype)),
    shape: SHAPE,
    stride: [252, 21, 1],
  });
}

const create = (path, dtype, chunkShape, codecs) =>
  zarr.create(zarr.root(new FileSystemStore(path)), {
    shape: SHAPE,
    chunkShape,
    dtype,
    codecs,
    fillValue: dtype === "bool" ? false : 0,
  });

test("Python's stores are read, and Python reads what is written to them", async () => {
  const folder = newFolder();
  const stores = python("stores", folder);
  for (const { path, name, isSharded } of stores) {
    const array = await zarr.open(new FileSystemStore(path), { kind: "array" });
    assert.deepEqual(await valuesOf(array), ramp(array.dtype), name);
    // zarrita cannot write shards.
    if (isSharded) continue;
    for (const chunk of readdirSync(path).filter((file) => /^[c\d]/.test(file)))
      rmSync(`${path}/${chunk}`, { recursive: true });
    await writeRamp(array);
  }
  const read = python("reads", folder);
  assert.deepEqual([read.length, read.filter((store) => !store.isRight)], [stores.length, []]);
});

test("Python reads zarrita's new stores, in the format version that their configuration means", async () => {
  const folder = newFolder();
  const transposed = (...order) => ({ name: "transpose", configuration: { order } });
  const cases = [
    ["bool", [2, 6, 7], [], undefined, 2],
    ["float32", [5, 5, 5], [], { best: true }, 2],
    ["int64", [2, 6, 7], [transposed(2, 0, 1)], { level: 1 }, 3],
    ["uint16", [1, 6, 1], [transposed(2, 1, 0)], { format_version: 3 }, 3],
    ["int8", [1, 1, 7], [transposed(0, 2, 1)], { level: 9, format_version: 2 }, 2],
  ];
  for (const [number, [dtype, chunkShape, earlier, configuration]] of cases.entries()) {
    await writeRamp(
      await create(`${folder}/${number}.zarr`, dtype, chunkShape, [
        ...earlier,
        { name: "lowent", configuration },
      ]),
    );
  }
  const read = python("reads", folder).map(({ isRight, versions }) => [isRight, versions]);
  assert.deepEqual(
    read,
    cases.map((each) => [true, [each[4]]]),
  );
});

test("a wrong chunk or configuration is refused", async () => {
  const path = `${newFolder()}/a.zarr`;
  const array = await create(path, "int16", SHAPE, [{ name: "lowent" }]);
  await writeRamp(array);
  for (const [data, code] of [
    [new Int16Array(1259), "wrong-kind"],
    [new Uint16Array(1260), "wrong-kind"],
    [new Int16Array(1 << 20), "output-limit"],
  ]) {
    writeFileSync(`${path}/c/0/0/0`, await compress(data));
    await assert.rejects(
      zarr.get(array),
      ({ cause }) => cause instanceof LowentError && cause.code === code,
    );
  }
  for (const [configuration, words] of [
    [{ levl: 1 }, /no option levl/],
    [{ best: true, level: 1 }, /best means/],
    [{ level: 1, format_version: 2 }, /only the levels/],
  ]) {
    const refusing = await create(`${newFolder()}/a.zarr`, "int16", SHAPE, [
      { name: "lowent", configuration },
    ]);
    await assert.rejects(writeRamp(refusing), ({ cause }) => words.test(cause.message));
  }
});
