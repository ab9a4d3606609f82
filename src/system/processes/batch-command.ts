import { ClydeError } from "../error.js";

export function isBatchFile(path: string): boolean {
  return /\.(cmd|bat)$/i.test(path);
}

/**
 * Verbatim arguments for cmd.exe that run a batch file, and the variables they need. Each word travels in a
 * variable: cmd expands only once, so a `%` in the value stays text, as `&` does between the quotes.
 */
export function batchCommand(
  file: string,
  args: readonly string[],
): { args: string[]; env: Record<string, string> } {
  if (args.some((word) => /[\r\n]/.test(word))) {
    throw new ClydeError(
      "usage",
      `${file} is a batch file, which cannot take an argument with a line break`,
      {
        hint: "pass the text in a file or on standard input",
      },
    );
  }
  return {
    args: ["/d", "/v:off", "/s", "/c", '"%CLYDE_BATCH_COMMAND%"'],
    env: { CLYDE_BATCH_COMMAND: [`"${file}"`, ...args.map(quoteWord)].join(" ") },
  };
}

/** A doubled quote keeps cmd's idea of what is quoted in step with that of the program the batch file starts. */
function quoteWord(word: string): string {
  if (/^[\w.:/\\@+-]+$/.test(word)) return word;
  return `"${word.replace(/(\\*)("|$)/g, "$1$1$2$2")}"`;
}
