import type { Context } from "../../../context/context.js";
import { missingFiles } from "../../../prefix/audit.js";
import { type Database, type Installed, readDatabase } from "../../../prefix/database.js";
import { readHistory } from "../../../prefix/history.js";
import { claimsBy, supplierOf } from "../../../resolve/dependencies.js";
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

function checkFiles(context: Context, installed: Installed): Finding[] {
  const { name, version } = installed;
  const missing = missingFiles(context, installed);
  return missing.length > 0
    ? [problem(`${name} ${version} is missing ${someOf(missing)}`, `run \`clyde repair ${name}\``)]
    : [];
}

function checkDependencies({ packages }: Database, installed: Installed): Finding[] {
  return claimsBy(installed)
    .filter((claim) => !supplierOf(claim, packages))
    .map(({ name }) =>
      problem(`${installed.name} needs ${name}, which is not installed`, `run \`clyde install ${name}\``),
    );
}

/** Reading is the check: a damaged entry throws. */
function checkHistory({ home }: Context): Finding[] {
  readHistory(home);
  return [];
}
