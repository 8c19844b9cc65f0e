import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** A new folder in the one that the tests run in, which is removed with it. */
export const newFolder = () => mkdtempSync(join(resolve(), "folder-"));

/** Runs a job of other_side.py. */
export function python(...args) {
  const script = fileURLToPath(new URL("other_side.py", import.meta.url));
  return JSON.parse(
    execFileSync(process.env.LOWENT_PYTHON, ["-W", "ignore", script, ...args], {
      encoding: "utf8",
    }),
  );
}

/** An array as other_side.py describes one. */
export function described({ data, dtype, shape, bigEndian }) {
  return { dtype, shape, bigEndian, digest: createHash("sha256").update(data).digest("hex") };
}
