import picomatch from "picomatch";
import type { ForgeAsset } from "./dialects/dialect.js";

const DOTTED_NUMBER = /\d+(?:\.\d+)+/g;

/**
 * The assets that `--asset` means: a whole name, a glob, or else part of a name. A pattern must outlive the release
 * that it was copied from, so a version in it also stands for this release's.
 */
export function assetsMatching(
  assets: readonly ForgeAsset[],
  pattern: string,
  tag: string,
): { assets: ForgeAsset[]; isWholeName: boolean } {
  const version = tag.match(DOTTED_NUMBER)?.at(-1);
  const inThisRelease = [...pattern.matchAll(DOTTED_NUMBER)].map(
    ({ 0: number, index }) =>
      pattern.slice(0, index) + (version ?? number) + pattern.slice(index + number.length),
  );
  for (const candidate of [pattern, ...inThisRelease]) {
    const named = assets.filter(({ name }) => name.toLowerCase() === candidate.toLowerCase());
    if (named.length > 0) return { assets: named, isWholeName: true };
    for (const glob of /[*?]/.test(candidate) ? [candidate] : [candidate, `*${candidate}*`]) {
      const isMatch = picomatch(glob, { nocase: true, dot: true });
      const matching = assets.filter(({ name }) => isMatch(name));
      if (matching.length > 0) return { assets: matching, isWholeName: false };
    }
  }
  return { assets: [], isWholeName: false };
}
