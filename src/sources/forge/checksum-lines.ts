export const SHA256_IN_TEXT: RegExp = /(?<![0-9a-f])[0-9a-f]{64}(?![0-9a-f])/gi;
const ALGORITHM = /^sha(2-)?-?256(sum)?$/i;

/** Reads the lines of `sha256sum`, of BSD's `sha256`, and of any table with a name and one hash to a line. */
export function checksumIn(text: string, fileName: string): string | undefined {
  for (const line of text.split("\n")) {
    const [hash, another] = line.match(SHA256_IN_TEXT) ?? [];
    const algorithm = /^\s*([\w-]+) ?\(/.exec(line)?.[1];
    if (!hash || another || (algorithm && !ALGORITHM.test(algorithm))) continue;
    const rest = line
      .replace(hash, "")
      .replace(/^\s*[\w-]+ ?\((.*)\) ?=/, "$1")
      .replace(/^[\s*:|]+|[\s:|]+$/g, "");
    if (isNamed(rest, fileName)) return hash.toLowerCase();
  }
  return undefined;
}

/**
 * What may be a file's sha256 in a table with several hashes to a line, where other algorithms give as many digits.
 * It is one hash if the table's heading names the columns, or `order` does, one algorithm to a line.
 */
export function checksumsInTable(text: string, fileName: string, order = ""): string[] {
  const rows = text.split("\n").map((line) =>
    line
      .replace(/^\s*#/, "")
      .split(/[\s,|`]+/)
      .filter(Boolean),
  );
  const row = rows.find((cells) => cells.some((cell) => isNamed(cell, fileName))) ?? [];
  const hashes = row.filter((cell) => !isNamed(cell, fileName));
  const under = (names: readonly string[], cells: readonly string[]): string | undefined =>
    names.length === cells.length ? cells[names.findIndex((name) => ALGORITHM.test(name))] : undefined;
  const heading = rows.find(
    (cells) => cells.some((cell) => ALGORITHM.test(cell)) && !cells.join().match(SHA256_IN_TEXT),
  );
  const named = under(order.trim().split(/\s*\n\s*/), hashes) ?? under(heading ?? [], row);
  const isTable = hashes.filter((cell) => /^[0-9a-f]{8,}$/i.test(cell)).length > 1;
  return (named ? [named] : isTable ? hashes : [])
    .filter((cell) => /^[0-9a-f]{64}$/i.test(cell))
    .map((hash) => hash.toLowerCase());
}

function isNamed(path: string, fileName: string): boolean {
  return path.split(/[/\\]/).at(-1) === fileName;
}
