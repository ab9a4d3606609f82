import type { Context } from "../../context/context.js";
import { isMetaPackage, META_VERSION, type PackageDefinition } from "../../package/definition/definition.js";
import { ANY_VERSION, satisfies } from "../../package/version/requirement.js";
import { Catalog } from "../../sources/catalog.js";
import { openStores } from "../../sources/store/store-list.js";
import { toClydeError } from "../../system/error.js";
import type { KeyPath } from "../../yaml/yaml-document.js";
import { storeAt, storeFolderOf } from "../package-files.js";
import { entriesOf, type Subject, valueAt } from "./finding.js";

/** A dependency may be among the files being linted, in the file's own store, or in one of the user's stores. */
export async function lintDependencies(
  context: Context,
  subject: Subject,
  all: readonly Subject[],
): Promise<void> {
  const catalog = new Catalog(context, {
    stores: [storeAt(context, storeFolderOf(subject.file)), ...openStores(context)],
  });
  const beside = [subject, ...all].map(({ definition }) => definition);
  const find = async (name: string): Promise<PackageDefinition> =>
    beside.find((definition) => definition.name === name) ??
    (await catalog.find(name, undefined, ANY_VERSION).then(
      ({ definition }) => definition,
      async (error) => {
        const provider =
          beside.find(({ provides }) => provides?.includes(name))?.name ??
          (await catalog.providersOf(name))[0];
        if (provider === undefined) throw error;
        return find(provider);
      },
    ));

  const wayBack = async (name: string, seen: Set<string>): Promise<string[] | undefined> => {
    if (name === subject.definition.name) return [name];
    if (seen.has(name)) return undefined;
    seen.add(name);
    const needed = await find(name).catch(() => undefined);
    for (const next of Object.keys(needed?.depends ?? {})) {
      const rest = await wayBack(next, seen);
      if (rest) return [name, ...rest];
    }
    return undefined;
  };

  for (const section of [["depends"], ["build", "depends"]]) {
    for (const [name, written] of entriesOf(valueAt(subject.data, section))) {
      const place: KeyPath = [...section, name];
      const requirement = String(written ?? ANY_VERSION);
      try {
        if (!versionsOf(await find(name)).some((version) => satisfies(version, requirement)))
          subject.report("dependency", place, `no release of ${name} matches ${requirement}`);
      } catch (error) {
        subject.report("dependency", place, `cannot depend on ${name}: ${toClydeError(error).message}`);
      }
      // A compiler may well be built with an earlier release of itself.
      const cycle = section.length === 1 ? await wayBack(name, new Set()) : undefined;
      if (cycle)
        subject.report(
          "dependency",
          place,
          `dependencies form a cycle: ${[cycle.at(-1), ...cycle].join(" -> ")}`,
        );
    }
  }
}

function versionsOf(definition: PackageDefinition): string[] {
  return isMetaPackage(definition) ? [META_VERSION] : definition.releases.map(({ version }) => version);
}
