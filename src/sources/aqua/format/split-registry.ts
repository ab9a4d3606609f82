/** One item of a registry's `packages`, as a YAML list of that item alone. */
export interface EntryText {
  text: string;
  /** How many lines of the file come before it. */
  linesBefore: number;
}

/**
 * Cuts the list at its items, so that each is parsed alone and a broken one spoils no other. `undefined` if the file
 * is not laid out so: it has no block list, or an entry uses an anchor from outside itself.
 */
export function splitRegistry(source: string): EntryText[] | undefined {
  const head = /^packages:[ \t]*(?:#.*)?\r?\n(?:[ \t]*(?:#.*)?\r?\n)*(?=( *)- )/m.exec(source);
  if (!head) return undefined;
  const start = head.index + head[0].length;
  const end = source.slice(start).search(/^(?:[^\s#-]|---)/m);
  const items = source
    .slice(start, end < 0 ? undefined : start + end)
    .split(new RegExp(`^(?=${head[1]}- )`, "m"));
  if (items.some(usesOutsideAnchor)) return undefined;
  let linesBefore = countLines(source.slice(0, start));
  return items.map((text) => {
    const item = { text, linesBefore };
    linesBefore += countLines(text);
    return item;
  });

  function usesOutsideAnchor(text: string): boolean {
    const aliases = text.includes("*") ? [...text.matchAll(/[:,[-] *\*([\w-]+)/g)] : [];
    return aliases.some(([, name]) => !text.includes(`&${name}`) && source.includes(`&${name}`));
  }
}

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
