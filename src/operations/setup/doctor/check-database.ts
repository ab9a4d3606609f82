import { join } from "node:path";
import type { Context } from "../../../context/context.js";
import { type Database, type Installed, readDatabase } from "../../../prefix/database.js";
import { readHistory } from "../../../prefix/history.js";
import { locationOf } from "../../../prefix/ownership.js";
import { readRecord } from "../../../prefix/record.js";
import { inspect } from "../../../system/files.js";
import { type Finding, findingsOf, orElse, problem, someOf } from "./finding.js";

/** It reads no installed file, so it is quick on a large prefix. `verify` compares the contents. */
export async function checkDatabase(context: Context): Promise<Finding[]> {
  const database = readDatabase(context.home);
  const findings: Finding[] = [];
  for (const installed of database.packages.values()) {
    findings.push(...(await findingsOf(context, () => checkFiles(context, installed))));
    findings.push(...checkDependencies(database, installed));
  }
  findings.push(...(await findingsOf(context, checkHistory)));
  return orElse(findings, `no file is missing from the installed packages (${database.packages.size})`);
}

function checkFiles({ home }: Context, installed: Installed): Finding[] {
  const { name, version } = installed;
  const missing = readRecord(home, installed)
    .files.map(({ path }) => path)
    .filter((path) => !inspect(join(home.root, locationOf(installed, path))));
  return missing.length > 0
    ? [problem(`${name} ${version} is missing ${someOf(missing)}`, `run \`clyde repair ${name}\``)]
    : [];
}

function checkDependencies({ packages }: Database, { name, depends }: Installed): Finding[] {
  return Object.keys(depends)
    .filter((needed) => !packages.has(needed))
    .map((needed) =>
      problem(`${name} needs ${needed}, which is not installed`, `run \`clyde install ${needed}\``),
    );
}

/** Reading is the check: a damaged entry throws. */
function checkHistory({ home }: Context): Finding[] {
  readHistory(home);
  return [];
}
