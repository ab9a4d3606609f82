import { realpathSync } from "node:fs";
import { join, relative, sep } from "node:path";
import type { Context } from "../../../context/context.js";
import { oncePerCommand } from "../../../fetch/once-per-command.js";
import { ClydeError } from "../../../system/error.js";
import { unlessMissing } from "../../../system/files.js";
import { runGit } from "../git/git.js";
import { inTheWayOf, listPaths, readLocalWork } from "./local-work.js";

/** By checkout. Git is asked once, however many packages a command reads. */
const editsOf = oncePerCommand(() => new Map<string, Promise<string[]>>());

/** Fails if a file that this package is read from is edited, deleted or added in the checkout. */
export async function refuseEdited(
  context: Context,
  store: string,
  folder: string,
  name: string,
): Promise<void> {
  const known = editsOf(context);
  const edits =
    known.get(folder) ?? readLocalWork(context, folder).then(({ files, ignored }) => [...files, ...ignored]);
  known.set(folder, edits);
  const own = ["", "packages/"].flatMap((base) =>
    [name, `${name}.yaml`, `${name}/index.yaml`].map((path) => base + path),
  );
  // A signed link may lead to a file that is edited.
  const targets = own.flatMap((path) => {
    const real = unlessMissing(() => realpathSync(join(folder, path)));
    return real ? relative(realpathSync(folder), real).replaceAll(sep, "/") : [];
  });
  const outside = targets.filter((path) => path.startsWith("../"));
  const unsigned = [...outside, ...inTheWayOf([...own, ...targets, "registry.yaml"], await edits)];
  if (unsigned.length === 0) return;
  throw new ClydeError("untrusted", `${listPaths(unsigned)} in the ${store} store is not as it was signed`, {
    hint: `\`clyde update --reset ${store}\` sets your edits aside; to try one out, install the package file by its path`,
  });
}

/** Whether `commit` came before `other`. The dates are signed, and a clone without history has little else to go by. */
export async function isOlder(
  context: Context,
  folder: string,
  commit: string,
  other: string,
): Promise<boolean> {
  const read = async (id: string): Promise<{ time: number; parents: string[] }> => {
    const [header = ""] = (await runGit(context, folder, ["cat-file", "commit", id]).catch(() => "")).split(
      "\n\n",
    );
    const parents = [...header.matchAll(/^parent (\w+)$/gm)].map(([, parent]) => parent as string);
    return { time: Number(/^committer .* (\d+) \S+$/m.exec(header)?.[1]), parents };
  };
  const [offered, held] = await Promise.all([read(commit), read(other)]);
  // A child is newer whatever its author's clock said.
  if (offered.parents.includes(other) || offered.time > held.time) return false;
  if (offered.time < held.time) return true;
  const ancestors = new Set(held.parents);
  for (const id of ancestors) {
    const { time, parents } = await read(id);
    if (time === held.time) for (const parent of parents) ancestors.add(parent);
  }
  return ancestors.has(commit);
}
