// The example page. Whatever comes from a file is shown as text, never as HTML.

import type { Decompressed } from "../index.js";
import { Slices } from "./picture.js";
import type { Report, Request } from "./worker.js";

function element<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${id}`);
}

const part = (id: string) => element(id, HTMLElement);
const chooser = element("file", HTMLInputElement);
const slider = element("slice", HTMLInputElement);
const levels = element("levels", HTMLTableSectionElement);
let worker: Worker | undefined;

const short = (value: number) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

/** With enough digits to tell the ends of a narrow range apart. */
function exact(value: number): string {
  return String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(6)));
}

function size(bytes: number): string {
  if (bytes < 1000) return `${bytes} bytes`;
  return bytes < 1e6 ? `${short(bytes / 1e3)} kB` : `${short(bytes / 1e6)} MB`;
}

function showArray(name: string, array: Decompressed): void {
  const slices = new Slices(array);
  part("name").textContent = name;
  part("summary").textContent =
    `${array.dtype}, ${array.shape.join(" × ") || "one value"}, ${size(array.data.byteLength)}`;
  part("slices").hidden = slices.count === 1;
  [slider.max, slider.value] = [String(slices.count - 1), "0"];
  const draw = () => {
    const [least, greatest] = slices.draw(
      element("picture", HTMLCanvasElement),
      slider.valueAsNumber,
    );
    const range =
      least > greatest
        ? "No finite values"
        : `From ${exact(least)} (blue) to ${exact(greatest)} (yellow)${/float8|int4/.test(array.dtype) ? ", by their bits" : ""}`;
    part("caption").textContent =
      slices.count === 1
        ? `${range}.`
        : `Slice ${slider.valueAsNumber + 1} of ${slices.count}. ${range}.`;
  };
  slider.oninput = draw;
  draw();
  part("result").hidden = false;
}

function showLevel(
  name: string,
  plainBytes: number,
  { level, packed, milliseconds }: Report & { kind: "level" },
): void {
  const row = levels.insertRow();
  const share = `${short((100 * packed.length) / plainBytes)}%`;
  for (const text of [String(level), size(packed.length), share, `${short(milliseconds)} ms`])
    row.insertCell().textContent = text;
  const save = row.insertCell().appendChild(document.createElement("button"));
  save.textContent = "Save";
  save.onclick = () => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([packed]));
    // The command makes a .npy file of an array.
    link.download = `${name.replace(/(\.npy)?(\.lwt)?$/i, "")}.npy.lwt`;
    link.click();
    setTimeout(() => {
      URL.revokeObjectURL(link.href);
    }, 60_000);
  };
}

function open(request: Request): void {
  const name = request?.name ?? "sample";
  const end = (error: string) => {
    part("status").textContent = "";
    part("error").textContent = error && `Cannot use ${name}: ${error}.`;
  };
  end("");
  part("status").textContent = `Working on ${name}…`;
  part("result").hidden = true;
  levels.replaceChildren();

  worker?.terminate();
  worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  let plainBytes = 0;
  worker.onmessage = ({ data: report }: MessageEvent<Report>) => {
    if (report.kind === "array") {
      plainBytes = report.array.data.byteLength;
      showArray(name, report.array);
    } else if (report.kind === "level") showLevel(name, plainBytes, report);
    else end(report.kind === "error" ? report.message : "");
  };
  worker.onerror = () => {
    end("the page's worker did not start");
  };
  worker.postMessage(request);
}

part("sample").onclick = () => {
  open(null);
};
part("choose").onclick = () => {
  chooser.click();
};
chooser.onchange = () => {
  if (chooser.files?.[0]) open(chooser.files[0]);
  // Or else the same file could not be chosen again.
  chooser.value = "";
};
document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => {
  document.body.classList.remove("dragging");
};
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  if (event.dataTransfer?.files[0]) open(event.dataTransfer.files[0]);
};
