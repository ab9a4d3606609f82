import { type CommandDefinition, GLOBAL_OPTIONS, type ProgramDefinition } from "./command.js";

export interface ParsedArguments {
  definition: CommandDefinition;
  words: string[];
  options: { quiet?: boolean; verbose?: boolean; set?: string[]; offline?: boolean; trustFirstUse?: boolean };
}

/**
 * Reads a command line that is only a command, its words and its switches, because loading commander takes a
 * quarter of a quick command's time. Anything else, right or wrong, gives `undefined` and is left to commander.
 */
export function parsePlainArguments(
  { commands }: ProgramDefinition,
  [first, ...all]: readonly string[],
): ParsedArguments | undefined {
  const definition = commands.find(({ name }) => name === first);
  if (!definition?.run || definition.subcommands) return undefined;
  const end = all.includes("--") ? all.indexOf("--") : all.length;
  const rest = all.slice(0, end);
  const switches = [...GLOBAL_OPTIONS, ...(definition.options ?? [])].map(({ flags }) => flags.split(", "));
  const options: Record<string, boolean> = {};
  for (const word of rest.filter((word) => word.startsWith("-"))) {
    const long = switches.find((spellings) => spellings.includes(word))?.at(-1);
    if (!long || long.includes(" ") || long.startsWith("--no-")) return undefined;
    options[long.slice(2).replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())] = true;
  }
  const words = [...rest.filter((word) => !word.startsWith("-")), ...all.slice(end + 1)];
  const slots = definition.arguments?.split(" ") ?? [];
  const enough = words.length >= slots.filter((slot) => slot.startsWith("<")).length;
  return enough && (words.length <= slots.length || slots.at(-1)?.includes("..."))
    ? { definition, words, options }
    : undefined;
}
