// Entering a project, beside mise; and its commands, beside Node's own start.

import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { miseExecutable, miseUser, toolsAt } from "./bootstrap.mjs";
import { compared, samplesOf, timed } from "./measure.mjs";
import { packed, TOOLS } from "./real-tools.mjs";
import { clyde, remove, scratch, userWanting, write } from "./workspace.mjs";

const MOVES = 40;

/** Milliseconds for a `cd` into the project with its prompt. Leaving again is not timed. */
function timedEntry({ cwd, env }, activation, entered) {
  const script = `${activation}
    prompt() { for command in "\${PROMPT_COMMAND[@]}"; do eval "$command"; done; }
    total=0
    for ((move = 0; move < ${MOVES}; move++)); do
      cd /; prompt
      [[ $PATH != *${entered}* ]] || exit 1
      start=\${EPOCHREALTIME/[.,]/}
      cd "$1"; prompt
      ((total += \${EPOCHREALTIME/[.,]/} - start))
      [[ $PATH == *${entered}* ]] || exit 1
    done
    echo $total`;
  return execFileSync("bash", ["--norc", "-c", script, "bash", cwd], { cwd: "/", env }) / MOVES / 1000;
}

export function* projects(server) {
  const tools = toolsAt(server, TOOLS, packed);
  const home = userWanting(tools);
  const manifest = join(home, "clyde.config.yaml");
  write(manifest, `project: true\n${readFileSync(manifest, "utf8")}`);
  timed(clyde(home, ["sync"]));
  const mise = { command: miseExecutable(), args: ["install"], ...miseUser(tools) };
  timed(mise);

  const [ours, theirs] = samplesOf(15, [
    () => timedEntry(clyde(home, []), '. "$CLYDE_HOME/scripts/activate.sh"', "/environments/"),
    () => timedEntry(mise, `eval "$(${mise.command} activate bash)"`, "/mise/installs/"),
  ]);
  yield { name: "A `cd` into a project", ...compared(ours, theirs), against: "mise's hook", target: 0.1 };

  const secondProject = () => {
    const cwd = scratch();
    for (const name of ["clyde.config.yaml", "clyde.lock"]) cpSync(join(home, name), join(cwd, name));
    const elapsed = timed({ ...clyde(home, ["sync"]), cwd });
    remove(cwd);
    return elapsed;
  };
  const [node, exec, second] = samplesOf(21, [
    () => timed({ ...clyde(home, []), args: ["-e", "0"] }),
    () => timed(clyde(home, ["exec", "--", "true"])),
    secondProject,
  ]);
  const against = "`node -e 0`";
  yield { name: "A warm `exec` in a project", ...compared(exec, node), against, target: 1.5 };
  yield {
    name: "A second project with the same eleven tools",
    ...compared(second, node),
    against,
    target: 3,
  };
}
