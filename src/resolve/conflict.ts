import { describeClaimant } from "../package/claim.js";
import { comesFrom, describeOrigin } from "../package/resolution.js";
import { ANY_VERSION, allOf, edgesOf, satisfies } from "../package/version/requirement.js";
import { ClydeError } from "../system/error.js";
import type { Demand } from "./question.js";

/** Why a search failed, and which of its choices had a part in that. */
export interface Conflict {
  error: ClydeError;
  /** The claims that cannot hold together. */
  claims: readonly Demand[];
  blamed: ReadonlySet<string>;
  /** Those of the blamed whose version is the trouble, rather than what they depend on. */
  ruledOut: ReadonlySet<string>;
}

/** Two claims that no release could ever meet together, whatever a source lists. */
export function contradiction(claims: readonly Demand[]): Demand[] | undefined {
  const excludes = (a: Demand, b: Demand): boolean => {
    if (a.source && b.source && !comesFrom(a.source, b.source) && !comesFrom(b.source, a.source)) return true;
    if (a.requirement === ANY_VERSION || b.requirement === ANY_VERSION) return false;
    const both = allOf([a, b]);
    return !edgesOf(both).some((version) => satisfies(version, both));
  };
  for (const [index, claim] of claims.entries()) {
    const other = claims.slice(index + 1).find((later) => excludes(claim, later));
    if (other) return [claim, other];
  }
  return undefined;
}

export function clashError(name: string, claims: readonly Demand[]): ClydeError {
  const sources = new Set(claims.flatMap(({ source }) => (source ? JSON.stringify(source) : [])));
  const wishes = claims.map(({ requirement, source }) => {
    const asset = source?.kind === "forge" && source.asset ? ` (${source.asset})` : "";
    return source && sources.size > 1 ? `${requirement} from ${describeOrigin(source)}${asset}` : requirement;
  });
  const width = Math.max(...wishes.map(({ length }) => length));
  const lines = claims.map((claim, index) => `\n  ${wishes[index]?.padEnd(width)}  ${whose(claim)}`);
  const amount = ["this claim", "both claims"][claims.length - 1] ?? "all these claims";
  const ways = new Set(claims.map((claim) => wayOut(claim, sources.size > 1)));
  return new ClydeError(
    sources.size > 1 ? "conflict" : "dependency",
    `no version of ${name} suits ${amount}${lines.join("")}`,
    {
      hint: [...ways].join(", or "),
    },
  );
}

export function whose({ claimant, requirement, place }: Demand): string {
  if (claimant.by !== "user") return place ? `listed in ${place}` : describeClaimant(claimant);
  return place ? "asked for by you" : describeClaimant({ by: "user", pinOnly: requirement !== ANY_VERSION });
}

function wayOut({ claimant, name, place }: Demand, isAboutSource: boolean): string {
  if (claimant.by === "manifest") return "change the manifest";
  if (claimant.by === "package") return `do without ${claimant.name}`;
  return place ? "ask for another version" : `run \`clyde ${isAboutSource ? "uninstall" : "unpin"} ${name}\``;
}
