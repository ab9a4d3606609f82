import { distance } from "fastest-levenshtein";

/** A "did you mean" question, or `undefined` when no known word is near. */
export function didYouMean(word: string, known: Iterable<string>): string | undefined {
  const wanted = word.toLowerCase();
  const tolerance = wanted.length <= 2 ? 1 : Math.max(2, Math.floor(wanted.length / 3));
  const near = [...new Set(known)]
    .map((candidate) => ({ candidate, gap: distance(wanted, candidate.toLowerCase()) }))
    .filter(({ candidate, gap }) => gap <= tolerance || (wanted.length > 2 && candidate.includes(wanted)))
    .sort((a, b) => a.gap - b.gap);
  const nearest = near.filter(({ gap }) => gap === near[0]?.gap).slice(0, 3);
  if (nearest.length === 0) return undefined;
  return `did you mean ${nearest.map(({ candidate }) => `\`${candidate}\``).join(" or ")}?`;
}
