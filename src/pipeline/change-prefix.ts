import { existsSync } from "node:fs";
import type { Context } from "../context/context.js";
import { type Database, hasDatabase, readDatabase } from "../prefix/database.js";
import { readSettledDatabase, withHomeMutex } from "../prefix/home-mutex.js";
import type { ChangeSummary } from "../prefix/transaction/transaction.js";
import { changesOf, type Failure, type Plan } from "../resolve/plan.js";

export interface ChangeOptions {
  /** The command's name, for the history. */
  command: string;
  dryRun?: boolean | undefined;
  /** One failure stops every change. Otherwise the other packages go ahead. */
  allOrNothing?: boolean | undefined;
  takeOver?: boolean | undefined;
  /** Make the home if there is none. */
  createsHome?: boolean | undefined;
  /** Runs under the mutex once the prefix is as planned, whether or not it had to change. Not after any failure. */
  onSuccess?: (() => void) | undefined;
}

export interface Outcome {
  changes: ChangeSummary[];
  failures: readonly Failure[];
  dryRun: boolean;
  /** The history entry, when something was committed. */
  transaction?: number;
}

/** States what is wanted. It runs under the mutex, unless this is a dry run. */
export type Planner = (database: Database, context: Context) => Promise<Plan>;

/** The one way to change a prefix: plan, fetch, stage, commit. */
export async function changePrefix(
  context: Context,
  options: ChangeOptions,
  planner: Planner,
): Promise<Outcome> {
  const preview = (database: Database, plan: Plan): Outcome => ({
    changes: options.allOrNothing && plan.failures.length > 0 ? [] : changesOf(database, plan),
    failures: plan.failures,
    dryRun: options.dryRun === true,
  });
  const settled = readSettledDatabase(context);
  if (options.dryRun || (!options.createsHome && !existsSync(context.home.root))) {
    return preview(settled, await planner(settled, context));
  }

  let createdHome = false;
  try {
    const finish = await withHomeMutex(context, async (locked): Promise<() => Promise<Outcome>> => {
      createdHome =
        options.createsHome === true &&
        !hasDatabase(locked.home) &&
        (await import("../prefix/create-home.js")).ensureHome(locked);
      const database = readDatabase(locked.home);
      const plan = await planner(database, locked);
      const outcome = preview(database, plan);
      if (outcome.changes.length === 0 && plan.rollbackTo === undefined) {
        if (plan.failures.length === 0) options.onSuccess?.();
        return async () => outcome;
      }
      const { carryOut } = await import("./carry-out.js");
      return carryOut(locked, database, plan, options);
    });
    // Outside the mutex, so that an "after" hook may run clyde.
    return await finish();
  } finally {
    if (createdHome) (await import("../prefix/create-home.js")).announceHome(context);
  }
}
