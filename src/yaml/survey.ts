import { type Alias, type Document, isAlias, isCollection, isMap, isNode, isPair, isScalar } from "yaml";

/** About what a node takes in memory, beside its text. */
const NODE_SIZE = 64;

export interface YamlSurvey {
  /** Each key that its mapping has had before. */
  repeatedKeys: { key: string; offset: number }[];
  aliasCount: number;
  /** What the aliases add once each is replaced by its anchor's content. Infinite if one holds itself. */
  aliasedSize: number;
  unknownAlias?: Alias;
}

/** One pass over a document. The library's own checks read all of it again for each alias. */
export function surveyOf(document: Document): YamlSurvey {
  const survey: YamlSurvey = { repeatedKeys: [], aliasCount: 0, aliasedSize: 0 };
  const anchors = new Map<string, { size: number }>();

  const sizeOfAlias = (alias: Alias): number => {
    const anchor = anchors.get(alias.source);
    if (!anchor) survey.unknownAlias ??= alias;
    survey.aliasCount++;
    survey.aliasedSize += anchor?.size ?? 0;
    return anchor?.size ?? 0;
  };

  const sizeOf = (node: unknown): number => {
    if (isPair(node)) return sizeOf(node.key) + sizeOf(node.value);
    if (isAlias(node)) return sizeOfAlias(node);
    if (!isNode(node)) return 0;
    const anchor = { size: Number.POSITIVE_INFINITY };
    if (node.anchor) anchors.set(node.anchor, anchor);
    let size = NODE_SIZE + (isScalar(node) && typeof node.value === "string" ? node.value.length : 0);
    if (isCollection(node)) for (const item of node.items) size += sizeOf(item);
    if (isMap(node)) noteRepeats(node.items);
    anchor.size = size;
    return size;
  };

  const noteRepeats = (pairs: readonly { key: unknown }[]): void => {
    const seen = new Set<unknown>();
    for (const { key } of pairs) {
      if (!isScalar(key)) continue;
      if (seen.has(key.value))
        survey.repeatedKeys.push({ key: String(key.value), offset: key.range?.[0] ?? 0 });
      seen.add(key.value);
    }
  };

  sizeOf(document.contents);
  return survey;
}
