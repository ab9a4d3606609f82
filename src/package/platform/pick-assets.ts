import { ClydeError, messageOf } from "../../system/error.js";
import { compareText } from "../../system/order.js";
import { type AssetName, readAssetName } from "./asset-name.js";
import { normalisePlatformKey } from "./platform.js";

/** A package's `fetcher` fits, once given the name. */
export interface PickOptions {
  /** The project's name. An asset named just that beats one with further words. */
  name?: string | undefined;
  /** For assets whose name gives none. */
  arch?: string | undefined;
  os?: string | undefined;
  /** A regular expression that a file name must match. */
  include?: string | undefined;
  /** Take an asset that names neither CPU nor system as one for all, since the user asked for it. */
  unlabelled?: boolean | undefined;
  /** Take a file whatever its name says that it is, since the user named it in full. */
  anyEnding?: boolean | undefined;
  /** Take `tool-amd64` for Linux where nothing else is. Only for a caller that checks the program's first bytes. */
  guessLinux?: boolean | undefined;
}

export interface AssetPick<Item> {
  asset: Item;
  /** Others that suit as well. With any, the choice is ambiguous and `asset` is only the first of them. */
  rivals: Item[];
  /** The name says that it is linked against glibc. */
  needsGlibc: boolean;
}

interface Candidate<Item> extends AssetName {
  item: Item;
  fileName: string;
  key: string;
}

/** Best first. An archive may bring man pages, and gzip unpacks fastest. */
const FORMATS = [/^\.(tar\.gz|tgz)$/, /^\.(tar|t[xbz])/, /^\.(zip|mpf)$/, /\.(gz|xz|bz2|zst)$/, /^/];
const LAST_RESORT = /^\.(appimage|deb|apk)/;
const RUNTIMES: readonly AssetName["runtime"][] = ["static", undefined, "triple-musl", "gnu", "musl"];
const MUSL_RUNTIMES: readonly AssetName["runtime"][] = ["static", "triple-musl", "musl"];

/** The platform key that a file name stands for; `undefined` if it names none, or is no program. */
export function platformOfAsset(fileName: string, options: PickOptions = {}): string | undefined {
  return candidateOf({ name: fileName }, options)?.key;
}

/**
 * The best of one release's assets for each platform key. `ARCH-linux-musl` appears only where systems with musl
 * need another asset than the one under `ARCH-linux`.
 */
export function pickAssets<Item extends { name: string }>(
  assets: readonly Item[],
  options: PickOptions = {},
): Record<string, AssetPick<Item>> {
  const include = compileInclude(options.include);
  const included = assets.filter(({ name }) => include.test(name));
  const candidates = included.flatMap((item) => candidateOf(item, options) ?? []);
  if (options.guessLinux && !candidates.some(({ os, format }) => os === "linux" && !LAST_RESORT.test(format)))
    candidates.push(...guessedForLinux(included, options));
  placeUnmarkedMacAssets(candidates);
  const picks: Record<string, AssetPick<Item>> = {};
  for (const key of [...new Set(candidates.map((candidate) => candidate.key))].sort()) {
    const universal = candidates.filter((candidate) => candidate.key === key.replace(/^\w+/, "any"));
    const suitable = plainest([
      ...new Set([...candidates.filter((other) => other.key === key), ...universal]),
    ]).filter((candidate) => candidate.key === key);
    if (suitable.length === 0) continue;
    const pick = best(suitable);
    picks[key] = pick;
    const forMusl = suitable.filter(({ runtime, os }) => os === "linux" && MUSL_RUNTIMES.includes(runtime));
    if (forMusl.length > 0 && !forMusl.some(({ item }) => item === pick.asset))
      picks[`${key}-musl`] = best(forMusl);
  }
  return picks;
}

function candidateOf<Item extends { name: string }>(
  item: Item,
  options: PickOptions,
): Candidate<Item> | undefined {
  const read = readAssetName(item.name, options.name, options.anyEnding);
  if (!read) return undefined;
  const os = read.os ?? options.os ?? (options.unlabelled ? "any" : undefined);
  // Projects that name only the system date from, or build for, a world of one CPU.
  const arch = read.arch ?? options.arch ?? (os === "any" ? "any" : "x86_64");
  const key = os && normalisePlatformKey(`${arch}-${os}`);
  return key ? { ...read, item, fileName: item.name, key } : undefined;
}

/** Tools that exist only for Linux often name just the CPU. A zip is more likely for Windows. */
function guessedForLinux<Item extends { name: string }>(
  assets: readonly Item[],
  options: PickOptions,
): Candidate<Item>[] {
  return assets
    .filter((item) => !candidateOf(item, options))
    .flatMap((item) => candidateOf(item, { ...options, os: "linux" }) ?? [])
    .filter(
      ({ arch, flavour, format }) => arch && arch !== "any" && flavour.length === 0 && format !== ".zip",
    );
}

/** Beside an asset that is marked for Intel Macs, and none for ARM, the unmarked one is for ARM. */
function placeUnmarkedMacAssets(candidates: readonly Candidate<unknown>[]): void {
  const macs = candidates.filter(({ os }) => os === "macos");
  if (!macs.some(({ arch }) => arch === "x86_64") || macs.some(({ arch }) => arch === "aarch64")) return;
  for (const candidate of macs) if (!candidate.arch) candidate.key = "aarch64-macos";
}

/** Leaves out system packages where there is anything else, and "tool-server" where there is "tool". */
function plainest<Item>(candidates: readonly Candidate<Item>[]): Candidate<Item>[] {
  const portable = lowest(candidates, ({ format }) => Number(LAST_RESORT.test(format)));
  return portable.filter(({ flavour }) => !portable.some((other) => isProperSubset(other.flavour, flavour)));
}

function best<Item>(candidates: readonly Candidate<Item>[]): AssetPick<Item> {
  const flavourOf = ({ flavour }: Candidate<Item>): string => [...new Set(flavour)].sort().join();
  const finalists = [...new Set(candidates.map(flavourOf))].flatMap((flavour) =>
    bestOfFlavour(candidates.filter((candidate) => flavourOf(candidate) === flavour)),
  );
  const [first, ...rivals] = finalists.sort((a, b) => compareText(a.fileName, b.fileName)) as [
    Candidate<Item>,
    ...Candidate<Item>[],
  ];
  return {
    asset: first.item,
    rivals: rivals.map(({ item }) => item),
    needsGlibc: first.os === "linux" && first.runtime === "gnu",
  };
}

/** More than one remains only when their numbers differ, as for "ubuntu-22.04" and "ubuntu-24.04". */
function bestOfFlavour<Item>(candidates: readonly Candidate<Item>[]): Candidate<Item>[] {
  const ranks: ((candidate: Candidate<Item>) => number)[] = [
    ({ arch }) => Number(arch === undefined),
    ({ runtime }) => RUNTIMES.indexOf(runtime),
    ({ fileName }) => Number(/eabi(?!hf)/.test(fileName)),
    ({ format, os }) =>
      os === "windows" && format === ".zip" ? -1 : FORMATS.findIndex((kind) => kind.test(format)),
  ];
  const left = ranks
    .reduce<Candidate<Item>[]>((remaining, rank) => lowest(remaining, rank), [...candidates])
    .sort((a, b) => compareText(a.fileName, b.fileName));
  const plain = left.filter(({ numbers }) => !left.some((other) => isProperSubset(other.numbers, numbers)));
  return plain.filter(
    ({ numbers }, index) => plain.findIndex((other) => `${other.numbers}` === `${numbers}`) === index,
  );
}

function lowest<T>(items: readonly T[], rank: (item: T) => number): T[] {
  const least = Math.min(...items.map(rank));
  return items.filter((item) => rank(item) === least);
}

function isProperSubset(part: readonly string[], whole: readonly string[]): boolean {
  return part.every((word) => whole.includes(word)) && whole.some((word) => !part.includes(word));
}

function compileInclude(source = ""): RegExp {
  // Package files are written for Rust's regular expressions, which take flags inline.
  const ignoresCase = source.startsWith("(?i)");
  try {
    return ignoresCase ? new RegExp(source.slice(4), "i") : new RegExp(source);
  } catch (cause) {
    throw new ClydeError("invalid-file", `the fetcher's include is malformed: ${messageOf(cause)}`, {
      hint: "write a regular expression that the wanted file names match",
      cause,
    });
  }
}
