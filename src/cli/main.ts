import { runProgram } from "./run-program.js";

/** The entry point of both commands. */
export async function main(command: "clyde" | "clydetools", argv: readonly string[]): Promise<number> {
  const program =
    command === "clyde" ? (await import("./clyde.js")).CLYDE : (await import("./clydetools.js")).CLYDETOOLS;
  return runProgram(program, argv);
}
