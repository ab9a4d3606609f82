import { quoteForFish, quoteForPowerShell, quoteForSh } from "../../shell/quote.js";
import type { Candidate, CompletionState } from "./completion-states.js";

/** What fills a template in ./scripts. */
type Tables = {
  /** Cases that follow a word to the next state. */
  moves: string;
  /** Cases that set what a state offers. */
  offers: string;
};

/** How a shell writes one case of each table. */
interface Syntax {
  move(state: CompletionState): string;
  offer(state: CompletionState): string;
}

function tablesIn({ move, offer }: Syntax): (states: readonly CompletionState[]) => Tables {
  return (states) => ({
    moves: states
      .filter(({ enteredBy }) => enteredBy.length > 0)
      .map(move)
      .join("\n"),
    offers: states.map(offer).join("\n"),
  });
}

function shSyntax(describe: (candidate: Candidate) => string): Syntax {
  const list = (candidates: Candidate[]): string => `(${candidates.map(describe).map(quoteForSh).join(" ")})`;
  return {
    move: ({ name, enteredBy, isValue }) =>
      `      ${enteredBy.map(quoteForSh).join(" | ")}) at=${quoteForSh(name)}${isValue ? "" : " command=$at"} ;;`,
    offer: ({ name, words, options, source = "" }) =>
      `    ${quoteForSh(name)}) source=${quoteForSh(source)} offered=${list(words)} flags=${list(options)} ;;`,
  };
}

export const bashTables = tablesIn(shSyntax(({ word }) => word));

export const zshTables = tablesIn(
  shSyntax(({ word, summary }) => `${word.replaceAll(":", "\\:")}${summary && `:${summary}`}`),
);

const fishList = (candidates: Candidate[]): string =>
  candidates.map(({ word, summary }) => ` ${quoteForFish(word)}\\t${quoteForFish(summary)}`).join("");

export const fishTables = tablesIn({
  move: ({ name, enteredBy, isValue }) =>
    `            case ${enteredBy.map(quoteForFish).join(" ")}; set at ${quoteForFish(name)}${isValue ? "" : "; set command $at"}`,
  offer: ({ name, words, options, source = "" }) =>
    `        case ${quoteForFish(name)}; set source ${source}; set offered${fishList(words)}; set flags${fishList(options)}`,
});

// The first space parts the word from its summary, which PowerShell does not allow to be empty.
const powerShellList = (candidates: Candidate[]): string =>
  `@(${candidates.map(({ word, summary }) => quoteForPowerShell(`${word} ${summary || word}`)).join(", ")})`;

export const powerShellTables = tablesIn({
  move: ({ name, enteredBy, isValue }) =>
    enteredBy
      .map(
        (words) =>
          `            ${quoteForPowerShell(words)} { $at = ${quoteForPowerShell(name)}${isValue ? "" : "; $command = $at"} }`,
      )
      .join("\n"),
  offer: ({ name, words, options, source = "" }) =>
    `        ${quoteForPowerShell(name)} { $source = '${source}'; $offered = ${powerShellList(words)}; $flags = ${powerShellList(options)} }`,
});
