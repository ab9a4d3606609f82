import type { Context } from "../../context/context.js";
import { type Damage, damageTo, untrackedFiles } from "../../prefix/audit.js";
import { installedNamed } from "../../prefix/database.js";
import { readSettledDatabase } from "../../prefix/home/home-mutex.js";
import { Ownership } from "../../prefix/ownership.js";

export interface Verification {
  /** The packages that were checked. */
  packages: string[];
  problems: Damage[];
  /** Present when asked for. */
  untracked?: string[];
}

export function verify(
  context: Context,
  names: readonly string[],
  options: { untracked?: boolean | undefined } = {},
): Verification {
  const database = readSettledDatabase(context);
  const packages = installedNamed(database, names);
  return {
    packages: packages.map(({ name }) => name),
    problems: packages.flatMap((installed) => damageTo(context, installed)),
    ...(options.untracked && { untracked: untrackedFiles(context, new Ownership(context, database)).sort() }),
  };
}
