/** What went wrong, for a caller that reacts to it. Later releases may add codes. */
export type ErrorCode =
  | "not-lowent"
  | "newer-version"
  | "truncated"
  | "corrupt"
  | "wrong-kind"
  | "output-limit"
  | "out-of-memory"
  | "cannot-load"
  | "internal";

/** Any failure but a wrong argument, which is a `TypeError` or a `RangeError`. Its message names the cause. */
export class LowentError extends Error {
  override readonly name = "LowentError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}
