import type { Context } from "../context/context.js";
import type { Terminal } from "./output/terminal.js";

export interface OptionDefinition {
  /** As commander writes them, such as `-j, --json` or `--platform <ARCH-OS>`. */
  flags: string;
  summary: string;
  /** Collects every use into a list. */
  repeatable?: boolean;
  choices?: readonly string[];
}

export interface Invocation<Options> {
  context: Context;
  terminal: Terminal;
  /** The positional arguments, in order. */
  words: string[];
  options: Options;
}

/** Help, completions and the man page all come from these. */
export interface CommandDefinition<Options = never> {
  name: string;
  aliases?: readonly string[];
  summary: string;
  /** Such as `<NAME...>` or `[ID]`, separated by spaces. */
  arguments?: string;
  /** What a shell offers for the arguments. */
  completes?: "packages" | "installed" | "stores" | "files";
  options?: readonly OptionDefinition[];
  examples: readonly (readonly [command: string, effect: string])[];
  subcommands?: readonly CommandDefinition[];
  /** The heading that it stands under in the help. */
  group?: string;
  /** Left out of help and completions. */
  hidden?: boolean;
  /** Runs whatever state the home is in, so an interrupted change is not recovered first. */
  skipsRecovery?: boolean;
  /**
   * Gives the exit code. It imports its operation when it runs, since every definition is loaded at every start.
   * Absent when the command only groups subcommands.
   */
  run?(invocation: Invocation<Options>): Promise<number>;
}

export interface ProgramDefinition {
  name: string;
  summary: string;
  examples: CommandDefinition["examples"];
  commands: readonly CommandDefinition[];
}

export function inGroup(group: string, commands: readonly CommandDefinition[]): CommandDefinition[] {
  return commands.map((command) => ({ ...command, group }));
}

export const JSON_OPTION: OptionDefinition = { flags: "-j, --json", summary: "print the result as JSON" };
export const DRY_RUN_OPTION: OptionDefinition = {
  flags: "-n, --dry-run",
  summary: "show what would change, and change nothing",
};
export const CHANGED_CHECKSUM_OPTION: OptionDefinition = {
  flags: "--accept-changed-checksum",
  summary: "go on although a store changed the sha256 of a release in use",
};
export const CHANGED_SIGNER_OPTION: OptionDefinition = {
  flags: "--accept-changed-signer",
  summary: "go on although a release has another signer than the one before it, or none",
};

// These two set the setting of the same name.
export const OFFLINE_OPTION: OptionDefinition = { flags: "--offline", summary: "never use the network" };
export const TRUST_FIRST_USE_OPTION: OptionDefinition = {
  flags: "--trust-first-use",
  summary: "accept a forge's asset that has no published checksum, and record its hash",
};

export const GLOBAL_OPTIONS: readonly OptionDefinition[] = [
  { flags: "-q, --quiet", summary: "print only results, warnings and errors" },
  { flags: "-v, --verbose", summary: "tell each step" },
  { flags: "--set <KEY=VALUE>", summary: "override a setting", repeatable: true },
];

export interface JsonFlag {
  json?: boolean;
}

export interface ChangeFlags extends JsonFlag {
  dryRun?: boolean;
}
