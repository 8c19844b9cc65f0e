// Loads a WebAssembly module, and calls it. `src/exchange.rs` is the other side.

import { type ErrorCode, LowentError } from "./error.js";

/** The address of a `.wasm` file, its bytes, or the compiled module. */
export type WasmSource = string | URL | ArrayBuffer | ArrayBufferView | WebAssembly.Module;

interface Exchange {
  memory: WebAssembly.Memory;
  input_room(length: number): number;
  output_start(): number;
  output_len(): number;
  reply_start(): number;
  reply_len(): number;
}

export interface Reply {
  words: string[];
  output: Uint8Array<ArrayBuffer>;
}

/** An instance's memory never shrinks, so one that has grown past this is replaced. */
const MOST_KEPT_BYTES = 256 * 2 ** 20;
/** The longest buffer that Rust can have with 32-bit addresses. */
const MOST_INPUT_BYTES = 2 ** 31 - 1;

export class Module<Calls> {
  #source: WasmSource | undefined;
  #compiled: Promise<WebAssembly.Module> | undefined;
  #instance: Promise<WebAssembly.Instance> | undefined;

  constructor(private readonly ownFile: () => URL) {}

  loadFrom(source: WasmSource): void {
    this.#source = source;
    this.#compiled = this.#instance = undefined;
  }

  /** Puts the `parts` of the input one after another, and has `run` call an export. */
  async call(parts: Uint8Array[], run: (calls: Calls) => void): Promise<Reply> {
    for (;;) {
      const awaited = (this.#instance ??= this.#instantiate());
      const exports = (await awaited).exports as unknown as Exchange & Calls;
      // A call that waited with this one may have given the instance up.
      if (awaited !== this.#instance) continue;
      try {
        return this.#exchange(exports, parts, run);
      } finally {
        if (exports.memory.buffer.byteLength > MOST_KEPT_BYTES) this.#instance = undefined;
      }
    }
  }

  async #instantiate(): Promise<WebAssembly.Instance> {
    try {
      this.#compiled ??= compile(this.#source, this.ownFile);
      return await WebAssembly.instantiate(await this.#compiled);
    } catch (cause) {
      // The next call tries again.
      this.#compiled = this.#instance = undefined;
      const message = `cannot load lowent's WebAssembly: ${String(cause)}`;
      throw new LowentError("cannot-load", message, { cause });
    }
  }

  #exchange(exports: Exchange & Calls, parts: Uint8Array[], run: (calls: Calls) => void): Reply {
    // A view is made anew each time, since the memory may have grown. Addresses come as signed numbers.
    const view = (start: number, length: number) =>
      new Uint8Array(exports.memory.buffer, start >>> 0, length);
    const reply = () => new TextDecoder().decode(view(exports.reply_start(), exports.reply_len()));

    const length = parts.reduce((sum, part) => sum + part.length, 0);
    let start = length > MOST_INPUT_BYTES ? 0 : exports.input_room(length);
    if (start === 0)
      throw new LowentError("out-of-memory", `there is no memory for ${length} bytes`);
    for (const part of parts) {
      view(start, part.length).set(part);
      start += part.length;
    }
    try {
      run(exports);
    } catch (cause) {
      // A trap leaves the instance in any state. One without a message is a failed allocation.
      this.#instance = undefined;
      const panic = reply();
      if (panic === "") throw new LowentError("out-of-memory", "the memory ran out", { cause });
      throw new LowentError("internal", `a bug in lowent: ${panic}`, { cause });
    }
    const [code, ...words] = reply().split(" ");
    if (code === "argument") throw new RangeError(words.join(" "));
    if (code !== "ok") throw new LowentError(code as ErrorCode, words.join(" "));
    return { words, output: view(exports.output_start(), exports.output_len()).slice() };
  }
}

async function compile(
  given: WasmSource | undefined,
  ownFile: () => URL,
): Promise<WebAssembly.Module> {
  const source = given ?? ownFile();
  if (source instanceof WebAssembly.Module) return source;
  const isAddress = typeof source === "string" || source instanceof URL;
  return WebAssembly.compile(isAddress ? await read(source) : (source as BufferSource));
}

async function read(address: string | URL): Promise<BufferSource> {
  // Asked for in this way, Node's module is no import that a bundler would look for.
  const files = (globalThis as { process?: Partial<NodeJS.Process> }).process?.getBuiltinModule?.(
    "node:fs/promises",
  );
  if (files && String(address).startsWith("file:")) return files.readFile(new URL(address));
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${String(address)} gives the status ${response.status}`);
  return response.arrayBuffer();
}
