import { ClydeError } from "../../system/error.js";
import { versionForTag } from "./tag-version.js";
import { comparePrereleases, parseVersion, type Version } from "./version.js";

// Cargo's rules, which differ from npm's: a bare version is a caret range, and commas join conditions.
// Beyond them, `=TAG` names one tag. It counts as the version that the tag gives, and a source that has tags looks it up.

type Operator = "=" | ">" | ">=" | "<" | "<=" | "~" | "^" | "wildcard";

interface Condition {
  operator: Operator;
  /** Major, then minor and patch where given. */
  numbers: number[];
  prerelease: string;
  /** As it is spelt, where the condition names one. */
  tag?: string;
}

export const ANY_VERSION = "*";

const WILDCARD = /^[*xX]$/;
const CONDITION =
  /^(>=|<=|[=><~^])?\s*(0|[1-9]\d*)(?:\.(0|[1-9]\d*|[*xX])(?:\.(?:([*xX])|(0|[1-9]\d*)(?:-([0-9A-Za-z-]+(?:\.[0-9A-Za-z-]+)*))?(?:\+[0-9A-Za-z.-]+)?))?)?$/;

/** Without `=`, these are slips in a range rather than tags. */
const LIKE_A_RANGE = /^\d+\.|^[vV]?[\d.xX]*$/;

/** A requirement as a user may write it, which adds `latest`, a `v` before a version, and a tag without `=`. */
export function readRequirement(written: string): string {
  const text = written.trim();
  if (text === "latest") return ANY_VERSION;
  const parts = text.split(",").map((part) => {
    const plain = part.replace(/^(\s*(?:>=|<=|[><~^])?\s*)[vV](?=\d)/, "$1");
    return CONDITION.test(plain.trim()) ? plain : part;
  });
  const range = parts.join(",");
  const isTag = !CONDITION.test(range) && canBeTag(text) && !LIKE_A_RANGE.test(text);
  return normaliseRequirement(isTag ? `=${text}` : range);
}

/** The tag that a requirement names. `=1.2.3` names none: it is a version, however its tag is spelt. */
export function tagOf(requirement: string): string | undefined {
  return parse(requirement).find(({ tag }) => tag !== undefined)?.tag;
}

/** Checks a requirement and gives the form in which it is shown and stored. */
export function normaliseRequirement(text: string): string {
  return parse(text).map(display).join(", ") || ANY_VERSION;
}

/** One requirement for several. `*` adds nothing, and would rule out a pre-release that another names. */
export function allOf(parts: readonly { requirement: string }[]): string {
  const narrow = new Set(parts.map(({ requirement }) => requirement).filter((text) => text !== ANY_VERSION));
  return [...narrow].join(", ") || ANY_VERSION;
}

export function exactly(version: string): string {
  return `=${version.replace(/\+.*/, "")}`;
}

/** Versions at the edges of a requirement. Requirements that share any version share one of their edges. */
export function edgesOf(requirement: string): string[] {
  return parse(requirement).flatMap(({ numbers: [major = 0, minor = 0, patch = 0], prerelease }) => [
    "0.0.0",
    `${major}.${minor}.${patch}${prerelease && `-${prerelease}`}`,
    `${major}.${minor}.${patch}`,
    `${major}.${minor}.${patch + 1}`,
    `${major}.${minor + 1}.0`,
    `${major + 1}.0.0`,
  ]);
}

export function satisfies(version: string, requirement: string): boolean {
  const candidate = parseVersion(version);
  const conditions = parse(requirement);
  if (!conditions.every((condition) => holds(condition, candidate))) return false;
  // A pre-release counts only when a condition names a pre-release of that same version.
  return (
    candidate.prerelease === "" ||
    conditions.some(
      ({ numbers, prerelease }) => prerelease !== "" && compareNumbers(candidate, numbers) === 0,
    )
  );
}

function parse(text: string): Condition[] {
  if (WILDCARD.test(text.trim())) return [];
  return text.split(",").map((part) => {
    const tag = /^=\s*(.*)$/.exec(part.trim())?.[1];
    if (tag && !CONDITION.test(part.trim()) && canBeTag(tag)) return tagCondition(tag);
    const [, operator, major, minor, anyPatch, patch, prerelease = ""] = CONDITION.exec(part.trim()) ?? [];
    const anyMinor = WILDCARD.test(minor ?? "");
    if (major === undefined || (anyMinor && patch !== undefined)) {
      const asTag = canBeTag(text) ? `; for a tag of that name, write =${text}` : "";
      throw new ClydeError("usage", `"${text}" is not a version requirement`, {
        hint: `write it like 1.2, =1.2.3, ~1.2 or '>=1.2, <2'${asTag}`,
      });
    }
    return {
      operator: (operator ?? (anyMinor || anyPatch ? "wildcard" : "^")) as Operator,
      numbers: [major, anyMinor ? undefined : minor, patch].filter((part) => part !== undefined).map(Number),
      prerelease,
    };
  });
}

function tagCondition(tag: string): Condition {
  const { major, minor, patch, prerelease } = parseVersion(versionForTag(tag));
  return { operator: "=", numbers: [major, minor, patch], prerelease, tag };
}

function display({ operator, numbers, prerelease, tag }: Condition): string {
  if (tag !== undefined) return `=${tag}`;
  if (operator === "wildcard") return `${numbers.join(".")}.*`;
  return `${operator}${numbers.join(".")}${prerelease && `-${prerelease}`}`;
}

function compareNumbers({ major, minor, patch }: Version, numbers: number[]): number {
  return major - (numbers[0] ?? major) || minor - (numbers[1] ?? minor) || patch - (numbers[2] ?? patch);
}

function holds({ operator, numbers, prerelease }: Condition, version: Version): boolean {
  const prereleaseOrder = comparePrereleases(version.prerelease, prerelease);
  const order = compareNumbers(version, numbers) || (numbers.length === 3 ? prereleaseOrder : 0);
  const equal = order === 0 && prereleaseOrder === 0;
  const sharesFirst = (count: number): boolean => compareNumbers(version, numbers.slice(0, count)) === 0;
  switch (operator) {
    case "=":
    case "wildcard":
      return equal;
    case ">":
      return order > 0;
    case ">=":
      return order > 0 || equal;
    case "<":
      return order < 0;
    case "<=":
      return order < 0 || equal;
    case "~":
      return sharesFirst(2) && (order > 0 || equal);
    case "^":
      return sharesFirst(numbers.findIndex((number) => number > 0) + 1 || 3) && order >= 0;
  }
}

/** What git allows in a tag, without what would be an operator or a wildcard here. */
function canBeTag(text: string): boolean {
  // Not a constant, since its Unicode classes would cost every command most of a millisecond.
  return /^(?!.*\.\.)[\p{L}\p{N}_@][\p{L}\p{N}_@.+/#-]*(?<![./])$/u.test(text);
}
