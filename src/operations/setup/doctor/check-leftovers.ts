import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Context } from "../../../context/context.js";
import { recoverIfAbandoned } from "../../../prefix/home/home-mutex.js";
import { abandonedChanges } from "../../../prefix/transaction/give-up.js";
import { listFolder } from "../../../system/files.js";
import { isRunning } from "../../../system/processes/mutex.js";
import { type Finding, orElse, problem, warning } from "./finding.js";

export function checkLeftovers(context: Context): Finding[] {
  const { home } = context;
  const obstacle = recoverIfAbandoned(context);
  if (obstacle) return [problem(obstacle.message, obstacle.hint)];
  if (existsSync(home.mutex) || existsSync(home.work)) {
    const message = "another clyde is changing the home, or was stopped where you may not clean up";
    return [warning(message, "run `clyde doctor` again when it has finished, as the home's owner")];
  }
  const findings = temporaryFiles(context).map((path) =>
    warning(`${path} was left by a clyde that was stopped`, "delete it"),
  );
  for (const folder of abandonedChanges(home))
    findings.push(
      warning(
        `${folder} holds the files of a change that was given up`,
        "take what you need, then delete it",
      ),
    );
  if (listFolder(home.saved).length > 0)
    findings.push(
      warning(`${home.saved} holds copies of files that you edited`, "take what you need, then delete it"),
    );
  return orElse(findings, "nothing is left of an interrupted command");
}

function temporaryFiles({ home }: Context): string[] {
  const bin = join(home.prefix, "bin");
  const folders = [home.root, dirname(home.database), home.records, home.scripts, home.otherStores, bin];
  const isAbandoned = (name: string): boolean => {
    const writer = /\.(\d+)-\w+\.tmp$/.exec(name)?.[1];
    return writer !== undefined && !isRunning(Number(writer));
  };
  return folders.flatMap((folder) =>
    listFolder(folder)
      .filter(isAbandoned)
      .map((name) => join(folder, name)),
  );
}
