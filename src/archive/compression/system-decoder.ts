import { spawn } from "node:child_process";
import { delimiter, isAbsolute, sep } from "node:path";
import { Readable } from "node:stream";
import type { Environment } from "../../context/host.js";
import { findCommand, variableOf } from "../../system/processes/find-command.js";
import type { FileRange } from "../file-range.js";

/** Each program's arguments, best first. xz before 5.4 knows no limit on its threads' memory. */
const ARGUMENTS = {
  xz: [["-dc", "--threads=0", "--memlimit-mt-decompress=128MiB"], ["-dc"]],
  bzip2: [["-dc"]],
  zstd: [["-dc"]],
};

export interface DecoderOutcome {
  succeeded: boolean;
  /** Bytes yielded. */
  delivered: number;
}

/** Yields what the system's decoder writes. A program that is missing or fails is an outcome, not an error. */
export async function* decodeWithSystem(
  name: keyof typeof ARGUMENTS,
  data: FileRange,
  env: Environment,
): AsyncGenerator<Buffer, DecoderOutcome> {
  const program = findProgram(name, env);
  if (program !== undefined) {
    for (const args of ARGUMENTS[name]) {
      const outcome = yield* run(program, args, data, env);
      if (outcome.succeeded || outcome.delivered > 0) return outcome;
    }
  }
  return { succeeded: false, delivered: 0 };
}

/** A relative folder in PATH would run a program from wherever the user happens to be. */
function findProgram(name: string, env: Environment): string | undefined {
  const folders = variableOf(env, "PATH")?.split(delimiter).filter(isAbsolute) ?? [];
  return findCommand(name, { PATH: folders.join(delimiter), PATHEXT: ".exe" }, sep);
}

async function* run(
  program: string,
  args: string[],
  data: FileRange,
  env: Environment,
): AsyncGenerator<Buffer, DecoderOutcome> {
  const input = Readable.from(data.chunks(), { highWaterMark: 1 });
  let delivered = 0;
  let stop: (() => void) | undefined;
  try {
    // Variables such as XZ_OPT and BZIP2 add arguments, so the program gets none of them.
    const child = spawn(program, args, {
      env: { PATH: variableOf(env, "PATH"), SystemRoot: variableOf(env, "SystemRoot") },
      stdio: ["pipe", "pipe", "ignore"],
      windowsHide: true,
    });
    stop = () => child.kill();
    const exit = new Promise((resolve) => child.on("error", resolve).on("close", resolve));
    // A program that stops reading says why by its exit code.
    child.stdin.on("error", () => {});
    input.on("error", stop).pipe(child.stdin);
    for await (const chunk of child.stdout as AsyncIterable<Buffer>) {
      delivered += chunk.length;
      yield chunk;
    }
    return { succeeded: (await exit) === 0 && delivered > 0, delivered };
  } catch {
    return { succeeded: false, delivered };
  } finally {
    input.destroy();
    stop?.();
  }
}
