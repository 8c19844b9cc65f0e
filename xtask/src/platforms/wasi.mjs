// Runs a WASI program in Node: node wasi.mjs PROGRAM [ARGUMENT]...
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
// The tests find their files by absolute paths within their crate, where cargo starts them.
const preopens = { [process.cwd()]: process.cwd() };
const wasi = new WASI({ version: "preview1", args, preopens });
// What the C library lacks is imported, and must not be called.
const missing = (_, name) => () => {
  throw new Error(`${name} was called`);
};
const imports = { ...wasi.getImportObject(), env: new Proxy({}, { get: missing }) };
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), imports);
process.exitCode = wasi.start(instance);
