import assert from "node:assert/strict";
import { once } from "node:events";
import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join, relative, resolve } from "node:path";
import { after, before, test } from "node:test";
import * as esbuild from "esbuild";
import { decompress } from "lowent";
import { chromium } from "playwright-core";
import * as vite from "vite";
import { described, newFolder, python } from "./helpers.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];
let browser, server;

before(async () => {
  const onPath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  const executablePath =
    process.env.CHROMIUM ?? onPath ?? assert.fail("install chromium, or name it in CHROMIUM");
  browser = await chromium.launch({ executablePath, args: QUIET });
  server = createServer((request, response) => {
    const path = join(resolve(), new URL(request.url, "http://127.0.0.1").pathname);
    if (!existsSync(path)) return response.writeHead(404).end();
    response
      .writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream" })
      .end(readFileSync(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
});

after(async () => {
  await browser?.close();
  server?.close();
});

const addressOf = (path) =>
  `http://127.0.0.1:${server.address().port}/${relative(resolve(), path)}`;

async function visit(address) {
  const page = await browser.newPage();
  const requests = [];
  page.on("request", (request) => requests.push(request));
  await page.goto(address);
  return { page, requests };
}

/** Reads a store of Python's through zarrita, and then encodes. */
function application(store) {
  const folder = newFolder();
  writeFileSync(`${folder}/index.html`, '<script type="module" src="./main.js"></script>');
  writeFileSync(
    `${folder}/main.js`,
    `
    import * as zarr from "zarrita";
    import { compress, decompress } from "lowent";
    import { register } from "lowent/zarrita";
    register(zarr.registry);
    window.read = async () => (await zarr.get(await zarr.open.v3(new zarr.FetchStore("${addressOf(store)}")))).data[20];
    window.roundTrip = async () => (await decompress(await compress(new Float16Array([1.5])))).dtype;`,
  );
  return folder;
}

async function expectWorks(address) {
  const { page, requests } = await visit(address);
  await page.waitForFunction(() => window.roundTrip);
  assert.equal(await page.evaluate(() => window.read()), 39);
  assert.ok(!requests.some((request) => /encoder.*\.wasm/.test(request.url())));
  assert.equal(await page.evaluate(() => window.roundTrip()), "float16");
}

test("bundlers", async (context) => {
  const store = python("stores", newFolder())[2].path;
  await context.test("Vite's build finds the modules by itself", async () => {
    const root = application(store);
    await vite.build({ root, base: "./", logLevel: "error" });
    await expectWorks(addressOf(`${root}/dist/index.html`));
  });
  await context.test("esbuild's needs them beside it", async () => {
    const folder = application(store);
    const main = `${folder}/main.js`;
    await esbuild.build({
      entryPoints: [main],
      outfile: main,
      allowOverwrite: true,
      bundle: true,
      minify: true,
      format: "esm",
    });
    for (const name of ["lowent_decoder.wasm", "lowent_encoder.wasm"])
      copyFileSync(new URL(import.meta.resolve(`lowent/${name}`)), `${folder}/${name}`);
    await expectWorks(addressOf(`${folder}/index.html`));
  });
});

test("without a bundler, a page imports the files as they are", async () => {
  const { page } = await visit(addressOf("node_modules/lowent/example/index.html"));
  const values = await page.evaluate(async () => {
    const { compress, decompress } = await import("../dist/index.js");
    return (await decompress(await compress(new BigInt64Array([-5n, 7n])))).data.join();
  });
  assert.equal(values, "-5,7");
});

test("the example page, whose worker does the coding", async () => {
  const folder = newFolder();
  const [cube] = python("files", folder);
  const { page, requests } = await visit(addressOf("node_modules/lowent/example/index.html"));
  const text = (id) => page.textContent(`#${id}`);
  const finished = () => page.waitForFunction(() => !document.getElementById("status").textContent);
  const drop = async (name, bytes) => {
    await page.evaluate(
      ([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
      },
      [name, [...bytes]],
    );
    await finished();
  };

  await page.click("#sample");
  await finished();
  assert.match(await text("levels"), /^1.* kB.*%.* msSave3.*Save6.*Save9.*Save$/);
  const colours = () =>
    new Set(
      new Uint32Array(
        document.querySelector("canvas").getContext("2d").getImageData(0, 0, 360, 240).data.buffer,
      ),
    ).size;
  assert.ok((await page.evaluate(colours)) > 100);
  if (process.env.SCREENSHOT)
    await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });

  const name = "<img src=x onerror=alert(1)>.npy";
  await drop(name, readFileSync(`${folder}/cube.npy`));
  assert.deepEqual(
    [await text("name"), await text("summary"), await page.locator("img").count()],
    [name, "float32, 3 × 30 × 50, 18 kB", 0],
  );
  await page.fill("#slice", "1");
  assert.match(await text("caption"), /Slice 2 of 3. From -78 \(blue\) to 0/);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.click("#levels button"),
  ]);
  assert.deepEqual(described(await decompress(readFileSync(await download.path()))), cube);

  await page.setInputFiles("#file", `${folder}/line.lwt`);
  await page.waitForFunction(() => document.getElementById("name").textContent === "line.lwt");
  assert.match(await text("caption"), /From 0 \(blue\) to 999/);

  for (const [bytes, cause] of [
    [Buffer.from("plain text"), /neither a \.npy nor a \.lwt/],
    [Buffer.alloc(0), /Cannot use/],
    [readFileSync(`${folder}/words.npy`), /no array of numbers/],
    [readFileSync(`${folder}/cube.npy`).subarray(0, 999), /damaged/],
    [readFileSync(`${folder}/line.lwt`).subarray(0, -1), /truncated/],
  ]) {
    await drop(name, bytes);
    assert.match(await text("error"), cause);
    assert.ok((await text("error")).includes(name) && (await page.isHidden("#result")));
  }
  assert.ok(
    requests.every(
      (request) =>
        request.method() === "GET" &&
        /^http:\/\/127\.0\.0\.1:\d+\/node_modules\/lowent\/[\w/.]+$/.test(request.url()),
    ),
  );
});
