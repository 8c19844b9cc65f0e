// Loads a WebAssembly module, and calls it. `src/exchange.rs` is the other side.

import { type ErrorCode, LowentError } from "./error.js";

/** The address of a `.wasm` file, its bytes, or a `WebAssembly.Module`, which Node's types cannot name. */
export type WasmSource = string | URL | ArrayBuffer | ArrayBufferView | object;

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
  /** The instance that calls use, and its making while there is none. */
  #instance: (Exchange & Calls) | undefined;
  #making: Promise<void> | undefined;

  constructor(
    private readonly ownFile: () => URL,
    private readonly ownExport: keyof Calls & string,
  ) {}

  loadFrom(source: WasmSource): void {
    this.#source = source;
    this.#compiled = this.#instance = undefined;
  }

  /** Puts the `parts` of the input one after another, and has `run` call an export. */
  async call(parts: Uint8Array[], run: (calls: Calls) => void): Promise<Reply> {
    // The caller may change its buffers as soon as this returns a promise.
    const taken = this.#instance ? parts : parts.map((part) => part.slice());
    // A call that waited with this one may give the new instance up again.
    while (!this.#instance) {
      await (this.#making ??= this.#instantiate().finally(() => (this.#making = undefined)));
    }
    const instance = this.#instance;
    try {
      return this.#exchange(instance, taken, run);
    } finally {
      if (instance.memory.buffer.byteLength > MOST_KEPT_BYTES) this.#instance = undefined;
    }
  }

  async #instantiate(): Promise<void> {
    const source = this.#source ?? this.ownFile();
    try {
      const compiled = (this.#compiled ??= compile(source));
      const { exports } = await WebAssembly.instantiate(await compiled);
      if (!(this.ownExport in exports)) throw new Error(`it has no ${this.ownExport}`);
      if (compiled === this.#compiled) this.#instance = exports as unknown as Exchange & Calls;
    } catch (cause) {
      // The next call tries again.
      this.#compiled = undefined;
      const place = isAddress(source) ? ` from ${String(source)}` : "";
      const message = `cannot load lowent's WebAssembly${place}: ${String(cause)}`;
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

function isAddress(source: WasmSource): source is string | URL {
  return typeof source === "string" || source instanceof URL;
}

async function compile(source: WasmSource): Promise<WebAssembly.Module> {
  if (isAddress(source)) return WebAssembly.compile(await read(source));
  return source instanceof WebAssembly.Module
    ? source
    : WebAssembly.compile(source as BufferSource);
}

async function read(address: string | URL): Promise<BufferSource> {
  // Asked for in this way, Node's module is no import that a bundler would look for.
  const node = (globalThis as { process?: Partial<NodeJS.Process> }).process;
  const [files, text] = [node?.getBuiltinModule?.("node:fs/promises"), String(address)];
  if (files && text.startsWith("file:")) return files.readFile(new URL(text));
  if (files && !/^[a-z]{2,}:/i.test(text)) return files.readFile(text);
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the status is ${response.status}`);
  return response.arrayBuffer();
}
