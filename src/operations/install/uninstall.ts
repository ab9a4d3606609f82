import type { Context } from "../../context/context.js";
import { changePrefix } from "../../pipeline/change-prefix.js";
import type { Outcome } from "../../pipeline/outcome.js";
import type { Plan } from "../../pipeline/plan.js";
import { type Database, requireInstalled } from "../../prefix/database.js";
import { dependentsOf, supplierOf, withoutOrphans } from "../../resolve/dependencies.js";
import type { Failure } from "../../system/error.js";
import { attempt, ClydeError } from "../../system/error.js";
import { removeToMakeRoom } from "./make-room.js";

export function uninstall(
  context: Context,
  names: readonly string[],
  options: { dryRun?: boolean | undefined } = {},
): Promise<Outcome> {
  return removeToMakeRoom(context, () =>
    changePrefix(context, { command: "uninstall", ...options }, (database) => planRemoval(database, names)),
  );
}

async function planRemoval(database: Database, names: readonly string[]): Promise<Plan> {
  const failures: Failure[] = [];
  const leaving = new Set<string>();
  for (const name of new Set(names))
    await attempt(failures, name, () => leaving.add(requireInstalled(database, name).name));
  // A package that stays may need one of them, and keeping that one may keep another.
  for (;;) {
    const claims = database.claims.filter(({ name }) => !leaving.has(name));
    const wanted = withoutOrphans(
      new Map([...database.packages].filter(([name]) => !leaving.has(name))),
      claims,
    );
    const relyingOn = (name: string): string[] =>
      dependentsOf(name, database.packages).flatMap(([dependent, claim]) =>
        wanted.has(dependent.name) && !supplierOf(claim, wanted) ? dependent.name : [],
      );
    const name = [...leaving].find((candidate) => relyingOn(candidate).length > 0);
    if (name === undefined) return { wanted, claims, failures };
    const error = new ClydeError(
      "dependency",
      `cannot uninstall ${name}: it is needed by ${relyingOn(name).join(", ")}`,
      {
        hint: `run \`clyde uninstall ${[...relyingOn(name), name].join(" ")}\``,
      },
    );
    failures.push({ name, error });
    leaving.delete(name);
  }
}
