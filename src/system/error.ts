/** Stable: scripts and library users branch on these. */
export type ErrorCode =
  | "usage"
  | "interrupted"
  | "not-found"
  | "not-installed"
  | "no-home"
  | "no-release"
  | "invalid-file"
  | "invalid-setting"
  | "unsafe-path"
  | "limit"
  | "network"
  | "offline"
  | "checksum"
  | "checksum-changed"
  | "untrusted"
  | "provenance"
  | "signer-changed"
  | "archive"
  | "mapping"
  | "ambiguous"
  | "conflict"
  | "dependency"
  | "out-of-date"
  | "store"
  | "damaged"
  | "newer-format"
  | "command-failed"
  | "unsupported"
  | "file-system"
  | "internal";

/** Every failure we expect: what failed and why in `message`, what to do in `hint`. */
export class ClydeError extends Error {
  override readonly name = "ClydeError";
  readonly code: ErrorCode;
  readonly hint: string;

  constructor(code: ErrorCode, message: string, { hint, cause }: { hint: string; cause?: unknown }) {
    super(message, { cause });
    this.code = code;
    this.hint = hint;
  }

  /** The same failure, told as part of a larger action such as "cannot install fd". */
  within(action: string): ClydeError {
    return new ClydeError(this.code, `${action}: ${this.message}`, { hint: this.hint, cause: this.cause });
  }
}

/** One package's error, in a command that goes on with the others. */
export interface Failure {
  name: string;
  error: ClydeError;
}

/** Does the work for one package. Its error joins the failures, unless the whole command was interrupted. */
export async function attempt(failures: Failure[], name: string, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (cause) {
    const error = toClydeError(cause);
    if (error.code === "interrupted") throw error;
    failures.push({ name, error });
  }
}

const NEEDS_WRITABLE = "check its owner and permissions, or set CLYDE_HOME to a folder that you can write to";
const SYSTEM_HINTS: Readonly<Record<string, string>> = {
  ENOSPC: "free some disk space (`clyde cache clean` and `clyde history prune` help), then try again",
  EDQUOT: "free some of your disk quota, then try again",
  EFBIG: "raise the limit on file size (`ulimit -f`), then try again",
  EACCES: NEEDS_WRITABLE,
  EPERM: NEEDS_WRITABLE,
  EROFS: NEEDS_WRITABLE,
  EXDEV: "keep the whole home, `inst` included, on one file system",
  EBUSY: "close the program that has that file open, then try again",
  EMFILE: "raise the limit on open files (`ulimit -n`), then try again",
};

export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function isReadOnly(error: unknown): boolean {
  return ["EACCES", "EROFS", "EPERM"].includes(systemCode(error) ?? "");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toClydeError(error: unknown): ClydeError {
  if (error instanceof ClydeError) return error;
  if (error instanceof Error && error.name === "AbortError") {
    return new ClydeError("interrupted", "interrupted", { hint: "run the command again", cause: error });
  }
  if (error instanceof Error && "syscall" in error) {
    const hint = SYSTEM_HINTS[systemCode(error) ?? ""] ?? "check that path, then try again";
    return new ClydeError("file-system", error.message, { hint, cause: error });
  }
  const hint = "this is a bug in clyde; run again with --verbose and report the output";
  return new ClydeError("internal", messageOf(error), { hint, cause: error });
}
