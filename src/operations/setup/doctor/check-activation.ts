import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, parse, relative, resolve, sep } from "node:path";
import type { Context } from "../../../context/context.js";
import { isProgramFile } from "../../../prefix/own-files.js";
import { activationLine } from "../../../shell/activation.js";
import { outdatedShellFiles } from "../../../shell/home-files.js";
import { chooseShell } from "../../../shell/shells.js";
import { listFolder } from "../../../system/files.js";
import { findCommand, variableOf } from "../../../system/processes/find-command.js";
import { IS_WINDOWS } from "../../../system/windows.js";
import { type Finding, orElse, problem, someOf, warning } from "./finding.js";

const REWRITE = "run `clyde setup --update-scripts`";

export function checkActivation(context: Context): Finding[] {
  const { home, host } = context;
  const findings = checkOwnFiles(context);
  const line = activationLine(home, chooseShell(host) ?? "sh");
  const fix = `run \`${line}\`; \`clyde setup -u --modify-shell\` does so for every new shell`;
  const activePrefix = variableOf(host.env, "CLYDE_INST_DIR");
  if (!isOnPath(context))
    findings.push(problem(`the home is not activated: ${binOf(context)} is not on PATH`, fix));
  else if (!activePrefix || realPath(activePrefix) !== realPath(home.prefix)) {
    const message = `PATH has the prefix, but CLYDE_INST_DIR, which some packages need, is ${activePrefix || "not set"}`;
    findings.push(warning(message, fix));
  }
  return orElse(findings, "the home is active in this shell");
}

function checkOwnFiles(context: Context): Finding[] {
  const { home, host } = context;
  const outdated = [...outdatedShellFiles(home).keys()];
  const shown = (paths: string[]): string => someOf(paths.map((path) => relative(home.root, path)));
  const commands = ["clyde", "clydetools"].map((name) => join(binOf(context), name));
  const missing = [
    ...commands.filter((command) => !findCommand(command, host.env, host.cwd)),
    ...outdated.filter((path) => !existsSync(path)),
  ];
  const differing = outdated.filter((path) => existsSync(path));
  return [
    ...(missing.length > 0 ? [problem(`the home lacks ${shown(missing)}`, REWRITE)] : []),
    ...(differing.length > 0
      ? [warning(`edited, or written for another version or folder: ${shown(differing)}`, REWRITE)]
      : []),
  ];
}

/** Finds each of our commands that PATH takes from somewhere else. */
export function checkPath(context: Context): Finding[] {
  if (!isOnPath(context)) return [];
  const { env, cwd } = context.host;
  const bin = binOf(context);
  const names = new Set(listFolder(bin).map((file) => (IS_WINDOWS ? parse(file).name : file)));
  const findings = [...names].sort().flatMap((name) => {
    const [ours, found] = [findCommand(join(bin, name), env, cwd), findCommand(name, env, cwd)];
    if (!ours || !found || realPath(found) === realPath(ours)) return [];
    // Inside a project, its own tools come first on purpose.
    if (found.startsWith(context.home.environments + sep)) return [];
    // A clyde from npm may well come first, and works on this home just the same.
    const report = isProgramFile(`bin/${name}`) ? warning : problem;
    const fix = `activate clyde after whatever puts ${dirname(found)} on PATH, or remove that ${name}`;
    return [report(`${found} shadows ${ours}, because it comes first on PATH`, fix)];
  });
  return orElse(findings, "every installed command comes first on PATH");
}

function isOnPath(context: Context): boolean {
  const { env, cwd } = context.host;
  const entries = variableOf(env, "PATH")?.split(delimiter).filter(Boolean) ?? [];
  const bin = realPath(binOf(context));
  return entries.some(
    (entry) => realPath(resolve(cwd, IS_WINDOWS ? entry.replaceAll('"', "") : entry)) === bin,
  );
}

function binOf({ home }: Context): string {
  return join(home.prefix, "bin");
}

/** PATH may name folders that are gone, or that we may not enter. */
function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
