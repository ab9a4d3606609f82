import { createContext } from "../context/context.js";
import { readHost } from "../context/host.js";
import { recoverIfAbandoned } from "../prefix/home/home-mutex.js";
import { ClydeError, toClydeError } from "../system/error.js";
import type { ProgramDefinition } from "./command.js";
import { Interrupts } from "./interrupts.js";
import { Terminal } from "./output/terminal.js";
import { parsePlainArguments } from "./plain-arguments.js";

/** Runs a command line and gives the exit code: 0, 1 for a failure, 2 for usage, 130 for an interrupt. */
export async function runProgram(program: ProgramDefinition, argv: readonly string[]): Promise<number> {
  const terminal = new Terminal(process.env);
  const interrupts = new Interrupts();
  try {
    const parsed =
      parsePlainArguments(program, argv) ??
      (await import("./parse-arguments.js")).parseArguments(program, argv, terminal);
    if (typeof parsed === "number") return parsed;
    const { definition, words, options } = parsed;
    terminal.verbosity = options.verbose ? "verbose" : options.quiet ? "quiet" : "normal";
    const context = await createContext(readHost(), {
      settings: {
        ...Object.fromEntries((options.set ?? []).map(splitSetting)),
        ...(options.offline && { offline: true }),
        ...(options.trustFirstUse && { trust_first_use: true }),
      },
      signal: interrupts.signal,
      onEvent: (event) => terminal.show(event),
    });
    terminal.show({ type: "detail", message: `home: ${context.home.root}` });
    const obstacle = definition.skipsRecovery ? undefined : recoverIfAbandoned(context);
    if (obstacle) terminal.show({ type: "warning", message: `${obstacle.message}; see \`clyde doctor\`` });
    return (await definition.run?.({ context, terminal, words, options: options as never })) ?? 0;
  } catch (thrown) {
    if (interrupts.exitCode !== undefined) {
      terminal.error(
        new ClydeError("interrupted", "interrupted", {
          hint: "nothing is half done; run the command again to go on",
        }),
      );
      return interrupts.exitCode;
    }
    const error = toClydeError(thrown);
    terminal.error(error);
    return error.code === "usage" ? 2 : 1;
  } finally {
    terminal.close();
  }
}

function splitSetting(assignment: string): [string, string] {
  const equals = assignment.indexOf("=");
  if (equals < 1)
    throw new ClydeError("usage", `--set ${assignment} has no value`, { hint: "write --set KEY=VALUE" });
  return [assignment.slice(0, equals).replaceAll("-", "_"), assignment.slice(equals + 1)];
}
