import type { Context } from "../../../context/context.js";
import { checkActivation, checkPath } from "./check-activation.js";
import { checkDatabase } from "./check-database.js";
import { checkHome, isSetUp } from "./check-home.js";
import { checkLeftovers } from "./check-leftovers.js";
import { checkGit, checkStores } from "./check-stores.js";
import { type Check, type Finding, findingsOf } from "./finding.js";

/** Leftovers come early, because that check settles an interrupted change, which the later ones would trip on. */
const CHECKS = {
  home: checkHome,
  leftovers: checkLeftovers,
  activation: checkActivation,
  path: checkPath,
  git: checkGit,
  stores: checkStores,
  database: checkDatabase,
} satisfies Record<string, Check>;

type CheckName = keyof typeof CHECKS;

export interface Diagnosis {
  home: string;
  /** False when there is a problem. Warnings do not count. */
  ok: boolean;
  checks: ({ check: CheckName } & Finding)[];
}

/** Examines a home in any state, without the network. A check that fails is a finding, and the rest still run. */
export async function doctor(context: Context): Promise<Diagnosis> {
  const names: CheckName[] = isSetUp(context.home) ? (Object.keys(CHECKS) as CheckName[]) : ["home", "git"];
  const checks: Diagnosis["checks"] = [];
  for (const check of names) {
    checks.push(...(await findingsOf(context, CHECKS[check])).map((finding) => ({ check, ...finding })));
  }
  return { home: context.home.root, ok: checks.every(({ status }) => status !== "problem"), checks };
}
