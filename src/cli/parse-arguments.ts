import { Command, CommanderError, Option } from "commander";
import { expandTilde, userHomeOf } from "../context/user-folders.js";
import { ClydeError } from "../system/error.js";
import { VERSION } from "../system/program.js";
import {
  type CommandDefinition,
  GLOBAL_OPTIONS,
  type OptionDefinition,
  type ProgramDefinition,
} from "./command.js";
import type { Terminal } from "./output/terminal.js";
import type { ParsedArguments } from "./plain-arguments.js";

const TAKES_PATH = /<(FILE|DIR|FOLDER|PATH|MANIFEST|BUNDLE)>/;

/** The command to run, or an exit code if printing help or the version was all there was to do. */
export function parseArguments(
  program: ProgramDefinition,
  argv: readonly string[],
  terminal: Terminal,
): ParsedArguments | number {
  let parsed: ParsedArguments | undefined;
  let helpCommand = program.name;
  let helpWasAskedFor = false;
  const root = new Command(program.name)
    .description(program.summary)
    .helpOption("-h, --help", "print this help")
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => {
        helpWasAskedFor = true;
        terminal.printVerbatim(text);
      },
      writeErr: (text) => terminal.note(text.trimEnd()),
      outputError: () => {},
    });

  // Only before a command: in `clyde run tool --version` it is meant for the tool, and must not answer for it.
  if (!program.commands.some(({ name }) => name === argv[0]))
    root.version(`${program.name} ${VERSION}`, "-V, --version", "print the version");

  const register = (parent: Command, definitions: readonly CommandDefinition[]): void => {
    // Setting up only the command that was named keeps the start quick.
    const word = argv[parent === root ? 0 : 1] ?? "";
    const named = definitions.filter(({ name, aliases }) => name === word || aliases?.includes(word));
    for (const definition of named.length > 0 ? named : definitions) {
      const command = parent
        .command(definition.name, { hidden: definition.hidden === true })
        .description(definition.summary);
      if (definition.group) command.helpGroup(`${definition.group}:`);
      if (named.length > 0) helpCommand += ` ${word}`;
      if (definition.arguments) command.arguments(definition.arguments);
      describe(
        command.aliases([...(definition.aliases ?? [])]),
        definition.options ?? [],
        definition.examples,
      );
      // In `-rq`, the first letter is the command's, so the root never sees the second.
      for (const { flags } of GLOBAL_OPTIONS)
        if (!flags.startsWith("--")) command.addOption(new Option(flags).hideHelp());
      register(command, definition.subcommands ?? []);
      if (!definition.run) continue;
      command.action(() => {
        parsed = { definition, words: command.args, options: command.optsWithGlobals() };
      });
    }
  };
  describe(root, GLOBAL_OPTIONS, program.examples);
  register(root, program.commands);

  try {
    root.parse(argv, { from: "user" });
    return parsed ?? 0;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    // Not by commander's exit code: for the `help` command, that is whatever `process.exitCode` holds.
    if (helpWasAskedFor) return 0;
    if (error.code === "commander.help") return 2;
    const [, message = "", suggestion] = /^(?:error: )?(.*?)(?:\n\(Did (.*)\))?$/s.exec(error.message) ?? [];
    throw new ClydeError("usage", message, {
      hint: suggestion ? `did ${suggestion}` : `see \`${helpCommand} --help\``,
    });
  }
}

function describe(
  command: Command,
  options: readonly OptionDefinition[],
  examples: CommandDefinition["examples"],
): void {
  for (const { flags, summary, repeatable, choices } of options) {
    const option = new Option(flags, summary);
    if (choices) option.choices(choices);
    const read = (value: string): string =>
      TAKES_PATH.test(flags) ? expandTilde(value, userHomeOf(process.env)) : value;
    if (repeatable)
      option.argParser((value: string, earlier: string[] | undefined) => [...(earlier ?? []), read(value)]);
    else if (TAKES_PATH.test(flags)) option.argParser(read);
    command.addOption(option);
  }
  command.addHelpText("after", () => {
    const width = Math.max(...examples.map(([line]) => line.length));
    return `\nExamples:\n${examples.map(([line, effect]) => `  ${line.padEnd(width)}  # ${effect}`).join("\n")}`;
  });
}
