import type { Context } from "../../context/context.js";
import { environmentAt } from "../../environment/environment.js";
import { snapshotInForce } from "../../environment/synced-project.js";
import type { Manifest } from "../../manifest/manifest.js";
import { type Installed, readDatabase } from "../../prefix/database.js";
import type { Additions } from "../../shell/environment.js";
import { variablesOf } from "../../shell/variables.js";

/** What the installed packages and a manifest add to the home's activation; `undefined` for a project that needs a sync. */
export function additionsFor(context: Context, manifest: Manifest | undefined): Additions | undefined {
  const { home } = context;
  const installed = installedIn(context);
  if (!manifest?.project) return { variables: variablesOf([...installed, manifest ?? {}], home.prefix) };
  const snapshot = snapshotInForce(context, manifest);
  return (
    snapshot && {
      prefix: environmentAt(home, snapshot.environment).prefix,
      variables: { ...variablesOf(installed, home.prefix), ...snapshot.variables },
    }
  );
}

function installedIn({ home }: Context): Installed[] {
  try {
    return [...readDatabase(home).packages.values()];
  } catch {
    // A damaged database is for `doctor` to report, and does not stop a command.
    return [];
  }
}
