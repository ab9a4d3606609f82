import { isMap, isPair, isSeq, type Pair, type ParsedNode, type YAMLMap, type YAMLSeq } from "yaml";

export type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;
export type Entry = Pair<ParsedNode, ParsedNode | null>;
export type Item = Entry | ParsedNode;

export function startOf(item: Item): number {
  return (isPair(item) ? (item as Entry).key : (item as ParsedNode)).range[0];
}

/** Where an item's own text ends, before any comment. */
export function endOf(item: Item): number {
  if (isPair(item)) {
    const { key, value } = item as Entry;
    if (value && value.range[0] < value.range[1]) return endOf(value);
    // An empty value stands for a colon after the key.
    return key.range[1] + (value ? 1 : 0);
  }
  const last = (isMap(item) || isSeq(item)) && !item.flow ? (item.items as Item[]).at(-1) : undefined;
  return last ? endOf(last) : (item as ParsedNode).range[1];
}
