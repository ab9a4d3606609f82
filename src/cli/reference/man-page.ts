import { SETTING_NAMES, SETTINGS } from "../../context/settings.js";
import { VERSION } from "../../system/program.js";
import {
  type CommandDefinition,
  GLOBAL_OPTIONS,
  type OptionDefinition,
  type ProgramDefinition,
} from "../command.js";
import { HELP_OPTION, VERSION_OPTION, visibleCommands } from "./completion-states.js";

type Item = readonly [term: string, meaning: string];

const ENVIRONMENT: readonly Item[] = [
  ["CLYDE_HOME", "The home: the folder that holds the prefix, the stores and the database"],
  ["NO_COLOR", "Turns colour off"],
  ...SETTING_NAMES.map((name): Item => [`CLYDE_${name.toUpperCase()}`, SETTINGS[name].summary]),
];

const FILES: readonly Item[] = [
  ["~/.local/share/clyde", "The default home on Linux; on macOS, ~/Library/Application Support/clyde"],
  ["$CLYDE_HOME/inst", "The prefix, where packages are installed"],
  [
    "$CLYDE_HOME/scripts/activate.sh",
    "The script that a shell sources; those for other shells are beside it",
  ],
  [
    "~/.config/clyde/config.yaml",
    "Your settings on Linux; on macOS, ~/Library/Preferences/clyde/config.yaml",
  ],
];

const EXIT_CODES: readonly Item[] = [
  ["0", "Success"],
  ["1", "A failure"],
  ["2", "Wrong usage"],
  ["130", "An interrupt"],
];

/** The program's manual, in roff. It has no date, so that a build is reproducible. */
export function manPage({ name, summary, examples, commands }: ProgramDefinition): string {
  return `${[
    `.TH ${name.toUpperCase()} 1 "" "${name} ${VERSION}" "User Commands"`,
    // Flags and paths must not be hyphenated or spread out.
    ".nh",
    ".ad l",
    ".SH NAME",
    `${name} \\- ${roff(summary)}`,
    ".SH SYNOPSIS",
    `\\fB${name}\\fR [\\fIOPTION\\fR...] \\fICOMMAND\\fR [\\fIARGUMENT\\fR...]`,
    ".SH OPTIONS",
    ...optionList([...GLOBAL_OPTIONS, HELP_OPTION, VERSION_OPTION]),
    ".SH COMMANDS",
    ...visibleCommands(commands).flatMap((command) => commandSections(name, command)),
    ".SH EXAMPLES",
    ...exampleList(examples),
    ".SH ENVIRONMENT",
    ...itemList(ENVIRONMENT),
    ".SH FILES",
    ...itemList(FILES),
    ".SH EXIT STATUS",
    ...itemList(EXIT_CODES),
    ".SH SEE ALSO",
    `.BR ${name === "clyde" ? "clydetools" : "clyde"} (1)`,
  ].join("\n")}\n`;
}

function commandSections(parent: string, command: CommandDefinition): string[] {
  const path = `${parent} ${command.name}`;
  const aliases = command.aliases?.length ? ` Also called ${command.aliases.join(" or ")}.` : "";
  return [
    `.SS ${roff([path, command.arguments].filter(Boolean).join(" "))}`,
    roff(`${command.summary}.${aliases}`),
    ...optionList(command.options ?? []),
    ...exampleList(command.examples),
    ...visibleCommands(command.subcommands).flatMap((child) => commandSections(path, child)),
  ];
}

function optionList(options: readonly OptionDefinition[]): string[] {
  return itemList(
    options.map(({ flags, summary, choices, repeatable }) => [
      flags,
      `${summary}${choices ? ` (${choices.join(", ")})` : ""}${repeatable ? "; may be repeated" : ""}`,
    ]),
  );
}

function exampleList(examples: CommandDefinition["examples"]): string[] {
  return examples.flatMap(([line, effect]) => [".TP", `$ ${roff(line)}`, roff(effect)]);
}

function itemList(items: readonly Item[]): string[] {
  return items.flatMap(([term, meaning]) => [".TP", `\\fB${roff(term)}\\fR`, roff(meaning)]);
}

/** Left alone, roff would print typographic forms of these, which cannot be pasted into a shell. */
const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  '"': "\\(dq",
  "`": "\\(ga",
  "~": "\\(ti",
  "^": "\\(ha",
  "\n": " ",
};

function roff(text: string): string {
  const escaped = text.replace(
    /[\\\-'"`~^]|[^ -~]/gu,
    (character) =>
      ESCAPES[character] ?? `\\[u${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`,
  );
  // A line that starts with a dot is a request.
  return escaped.replace(/^\./, "\\&.");
}
