import { compareText } from "../../../system/order.js";
import { entryFault, memoised } from "./fault.js";

/** Looser than SemVer: any number of parts, leading zeros, and a pre-release without its hyphen. */
export interface LooseVersion {
  numbers: number[];
  prerelease: string[];
}

const VERSION = /^v?(\d+(?:\.\d+)*)(?:(?:-|(?=[A-Za-z~]))([\w~-]+(?:\.[\w~-]+)*))?(?:\+[\w~.-]+)?$/;
const COMMIT = /^[0-9a-f]{40}$/;
const OPERATORS: Readonly<Record<string, (order: number) => boolean>> = {
  "<=": (order) => order <= 0,
  ">=": (order) => order >= 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  ">": (order) => order > 0,
  "=": (order) => order === 0,
};

export function parseLooseVersion(text: string): LooseVersion | undefined {
  const [, numbers, prerelease] = (!COMMIT.test(text) && VERSION.exec(text)) || [];
  if (numbers === undefined) return undefined;
  return { numbers: numbers.split(".").map(Number), prerelease: prerelease?.split(".") ?? [] };
}

const termsOf = memoised((range) =>
  range.split(",").map((term) => {
    const [, operator = "", bound = ""] = /^([<>!]?=|[<>])\s*(.*)$/.exec(term.trim()) ?? [];
    const [holds, version] = [OPERATORS[operator], parseLooseVersion(bound)];
    if (!holds || !version) throw entryFault(`"${range}" is not a range of versions`);
    return { holds, version };
  }),
);

/** Text that is no version is in no range, not even one of `!=`. */
export function isInRange(range: string, text: string): boolean {
  const own = parseLooseVersion(text);
  return termsOf(range).every(({ holds, version }) => own !== undefined && holds(compareLoose(own, version)));
}

export function compareLoose(a: LooseVersion, b: LooseVersion): number {
  for (let index = 0; index < Math.max(a.numbers.length, b.numbers.length); index++) {
    const order = (a.numbers[index] ?? 0) - (b.numbers[index] ?? 0);
    if (order !== 0) return order;
  }
  if (a.prerelease.length === 0 || b.prerelease.length === 0)
    return b.prerelease.length - a.prerelease.length;
  for (let index = 0; index < Math.max(a.prerelease.length, b.prerelease.length); index++) {
    const order = compareParts(a.prerelease[index], b.prerelease[index]);
    if (order !== 0) return order;
  }
  return 0;
}

/** A number ranks above a missing part, as in SemVer, but a word ranks below one. */
function compareParts(a: string | undefined, b: string | undefined): number {
  const isNumber = (part: string | undefined): boolean => /^\d+$/.test(part ?? "");
  if (a === undefined) return isNumber(b) ? -1 : 1;
  if (b === undefined) return isNumber(a) ? 1 : -1;
  if (isNumber(a) && isNumber(b)) return Number(a) - Number(b);
  return Number(isNumber(b)) - Number(isNumber(a)) || compareText(a, b);
}
