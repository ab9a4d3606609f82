import {
  type CommandDefinition,
  GLOBAL_OPTIONS,
  type OptionDefinition,
  type ProgramDefinition,
} from "../command.js";

export interface Candidate {
  word: string;
  summary: string;
}

/**
 * A place on a command line, such as "clyde store add" or "clyde env --shell". Every shell's script reads the
 * words typed so far to find the state, and then offers what the state lists.
 */
export interface CompletionState {
  name: string;
  /** What leads here: the name of a command's state, a space, and one more word. */
  enteredBy: string[];
  /** The value of an option. It lasts for one word. */
  isValue: boolean;
  words: Candidate[];
  options: Candidate[];
  source: CommandDefinition["completes"];
}

type Command = Pick<CommandDefinition, "options" | "subcommands" | "completes">;

/** The placeholders that stand for a path. */
const PATH_VALUE = /<(FILE|DIR|PATH|MANIFEST|BUNDLE)>/;

export const HELP_OPTION: OptionDefinition = { flags: "-h, --help", summary: "print the help" };
export const VERSION_OPTION: OptionDefinition = { flags: "-V, --version", summary: "print the version" };

export function completionStates({ name, commands }: ProgramDefinition): CompletionState[] {
  return statesOf({ options: [VERSION_OPTION], subcommands: commands }, name, []);
}

export function visibleCommands(commands: readonly CommandDefinition[] = []): CommandDefinition[] {
  return commands.filter(({ hidden }) => !hidden);
}

function statesOf(command: Command, name: string, enteredBy: string[]): CompletionState[] {
  const subcommands = visibleCommands(command.subcommands);
  const options = [...(command.options ?? []), ...GLOBAL_OPTIONS, HELP_OPTION];
  const after = (words: readonly string[]): string[] => words.map((word) => `${name} ${word}`);
  return [
    {
      name,
      enteredBy,
      isValue: false,
      words: subcommands.flatMap((child) => candidates(spellingsOf(child), child.summary)),
      options: options.flatMap((option) => candidates(flagsOf(option), option.summary)),
      source: command.completes,
    },
    ...options
      .filter(({ flags }) => flags.includes("<"))
      .map((option) => valueState(option, after(flagsOf(option)))),
    ...subcommands.flatMap((child) => statesOf(child, `${name} ${child.name}`, after(spellingsOf(child)))),
  ];
}

function valueState({ flags, choices = [] }: OptionDefinition, enteredBy: string[]): CompletionState {
  return {
    name: enteredBy.at(-1) as string,
    enteredBy,
    isValue: true,
    words: candidates(choices, ""),
    options: [],
    source: PATH_VALUE.test(flags) ? "files" : undefined,
  };
}

function spellingsOf({ name, aliases = [] }: CommandDefinition): string[] {
  return [name, ...aliases];
}

function flagsOf({ flags }: OptionDefinition): string[] {
  return flags.split(/[ ,]+/).filter((word) => word.startsWith("-"));
}

function candidates(words: readonly string[], summary: string): Candidate[] {
  return words.map((word) => ({ word, summary }));
}
