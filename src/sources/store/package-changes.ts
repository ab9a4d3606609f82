import type { Context } from "../../context/context.js";
import type { PackageDefinition } from "../../package/definition/definition.js";
import { NAME_PATTERN } from "../../package/definition/name.js";
import { toClydeError } from "../../system/error.js";
import type { Store } from "./store.js";

export interface PackageChange {
  change: "new" | "updated" | "removed";
  name: string;
  /** The newest version before and after; `null` where there is none. */
  from: string | null;
  to: string | null;
  /** The package as it is now, if it can be read. */
  definition: PackageDefinition | undefined;
}

/** Runs `change`, which alters `paths` in the store's folder, and tells what became of the packages there. */
export async function watchPackages(
  context: Context,
  store: Store,
  paths: readonly string[],
  change: () => Promise<void>,
): Promise<PackageChange[]> {
  if (store.fullNames && paths.length > 0) return watchRegistry(store.fullNames.bind(store), change);
  const candidates = paths.map((path) => /^(?:packages\/)?([^/]+)(?:\.yaml$|\/)/.exec(path)?.[1] ?? "");
  const names = [...new Set(candidates)].filter((name) => NAME_PATTERN.test(name)).sort();
  const before = await readPackages(store, names, () => {});
  await change();
  const after = await readPackages(store, names, (name, error) =>
    context.report({
      type: "warning",
      message: `${store.name}/${name} is broken: ${toClydeError(error).message}`,
    }),
  );
  return names
    .filter((name) => before.has(name) || after.has(name))
    .map((name) => ({
      change: !before.has(name) ? "new" : after.has(name) ? "updated" : "removed",
      name,
      from: before.get(name)?.releases.at(-1)?.version ?? null,
      to: after.get(name)?.releases.at(-1)?.version ?? null,
      definition: after.get(name),
    }));
}

/** A registry holds no versions, so all that it can tell is which packages came and went. */
async function watchRegistry(
  list: () => Promise<string[]>,
  change: () => Promise<void>,
): Promise<PackageChange[]> {
  const before = new Set(await list().catch(() => []));
  await change();
  const after = new Set(await list());
  return [...new Set([...before, ...after])]
    .filter((name) => before.has(name) !== after.has(name))
    .sort()
    .map((name) => ({
      change: after.has(name) ? "new" : "removed",
      name,
      from: null,
      to: null,
      definition: undefined,
    }));
}

/** A broken package has an entry, but no definition. */
async function readPackages(
  store: Store,
  names: readonly string[],
  onBroken: (name: string, error: unknown) => void,
): Promise<Map<string, PackageDefinition | undefined>> {
  const packages = new Map<string, PackageDefinition | undefined>();
  for (const name of names) {
    try {
      const found = await store.load(name);
      if (found) packages.set(name, found.definition);
    } catch (error) {
      packages.set(name, undefined);
      onBroken(name, error);
    }
  }
  return packages;
}
