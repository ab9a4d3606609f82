import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { homeWith } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { addProject } from "../../support/projects.js";

const AWKWARD = `it's [a] "$dir" *`;
export const TEXT = `$(touch ran) \`touch ran\` 'a' "b" \\n * $HOME\nsecond line\n`;
export const ASKS_FOR_SYNC = /clyde: .* run `clyde sync`/g;

/** The user has tool 3 and `own`. The project has tool 1, and the one inside it tool 2. */
export async function scene(folder = AWKWARD) {
  const home = await homeWith(
    pkg("tool").release("1.0.0").release("2.0.0").release("3.0.0"),
    pkg("own").release("1.0.0"),
  );
  await home.ok("install", "tool", "own");
  const project = addProject(
    home,
    folder,
    `packages: {tool: "1"}\nenv: ${JSON.stringify({ TEXT, MINE: "project", LATER: "project" })}`,
  );
  const inner = addProject(home, `${folder}/inner`, 'packages: {tool: "2"}');
  home.write(`${folder}/src/deep/file`, "");
  await project.ok("sync");
  await inner.ok("sync");
  symlinkSync(join(project.folder, "src"), join(home.userHome, "link"));
  // `look NAME` saves what a program sees.
  home.write(
    "bin/look",
    `#!/bin/sh\n{ printf 'tool=%s\\0own=%s\\0' "$(tool)" "$(own)"; env -0; } > "$HOME/$1.seen"\n`,
    0o755,
  );
  const env = { P: project.folder, MINE: "user", PATH: `${home.userHome}/bin:${home.env.PATH}` };
  const seen = (name) => {
    const pairs = readFileSync(join(home.userHome, `${name}.seen`), "utf8").split("\0");
    const { PWD, OLDPWD, _, SHLVL, LAST_EXIT_CODE, CMD_DURATION_MS, ...rest } = Object.fromEntries(
      pairs.map((pair) => pair.split(/=(.*)/s, 2)),
    );
    return rest;
  };
  return { home, project, env, seen };
}

/** Makes starship's prompt `MINE:STATUS> `, which shows what was in force as it was drawn. */
export function configureStarship(home) {
  const config = [
    `format = '\${env_var.MINE}:$status> '`,
    "add_newline = false",
    "env_var.MINE.format = '$env_value'",
    "status = { disabled = false, format = '$status' }",
  ];
  home.write(".config/starship.toml", config.join("\n"));
}
