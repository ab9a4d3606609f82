import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../context/context.js";
import type { Recipe } from "../../package/definition/build-schema.js";
import { activatedEnvironment } from "../../shell/environment.js";
import { ClydeError } from "../../system/error.js";
import { listFolder } from "../../system/files.js";
import { runCaptured } from "../../system/processes/run-captured.js";
import { PACKED_TIME } from "../pack/write-tarball.js";

const STAGES = ["build", "check", "install"] as const;

/** Runs the recipe's steps in `tree`, and gives the folder that holds what they installed. */
export async function runSteps(
  context: Context,
  recipe: Recipe,
  tree: string,
  destination: string,
): Promise<string> {
  mkdirSync(destination);
  const env = {
    ...activatedEnvironment(context),
    SOURCE_DATE_EPOCH: String(PACKED_TIME.getTime() / 1000),
    ...recipe.env,
    CLYDE_VERSION: recipe.version,
    DESTDIR: destination,
  };
  const tell = (text: string): void => context.report({ type: "notice", message: text.trimEnd() });
  for (const stage of STAGES) {
    for (const command of recipe.steps[stage] ?? []) {
      tell(`${stage}: ${command}`);
      const { failure } = await runCaptured(context, command, { cwd: tree, env, onOutput: tell });
      if (!failure) continue;
      throw new ClydeError("command-failed", `the ${stage} step \`${command.trim()}\` ${failure}`, {
        hint: "correct the step or the sources; each step starts at the top of the source tree",
      });
    }
  }
  if (listFolder(destination).length > 0) return withoutSystemPrefix(destination);
  throw new ClydeError("command-failed", "the install steps put nothing in $DESTDIR", {
    hint: 'install below it, as in `make install DESTDIR="$DESTDIR"`',
  });
}

/** Most makefiles install into usr/local, which means nothing in a user's prefix. */
function withoutSystemPrefix(destination: string): string {
  return ["usr", "local"].reduce(
    (folder, name) => (listFolder(folder).join("/") === name ? join(folder, name) : folder),
    destination,
  );
}
