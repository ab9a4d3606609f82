import type { Context } from "../../context/context.js";
import type { Declaration } from "../../manifest/declaration.js";
import { withoutEntries } from "../../manifest/edit-manifest.js";
import { lockedNameOf } from "../../manifest/lockfile/lockfile.js";
import { checkGroups, entryKey, type ManifestEntry } from "../../manifest/manifest.js";
import { claimsOn, keepsInstalled, manifestOf } from "../../package/claim.js";
import { describeLocator } from "../../package/request.js";
import { readSettledDatabase } from "../../prefix/home/home-mutex.js";
import { ClydeError } from "../../system/error.js";
import { didYouMean } from "../../system/suggest.js";
import type { SourceText } from "../../yaml/source-text.js";
import type { EditOptions } from "./add.js";
import { type EditOutcome, editAndSync } from "./edit-and-sync.js";
import { contextFor, requireManifest } from "./manifest-context.js";

/** Takes packages out of the manifest, from one group or from everywhere, and syncs. */
export async function drop(
  context: Context,
  names: readonly string[],
  options: EditOptions = {},
): Promise<EditOutcome> {
  const { group } = options;
  const manifest = await requireManifest(context, options.file);
  const file = manifest.foundAt;
  checkGroups(manifest, group === undefined ? [] : [group]);
  const entriesNamed = (declaration: Declaration, name: string) =>
    declaration.manifest.entries.filter(
      (entry) => (group === undefined || entry.group === group) && isNamed(entry, name, declaration),
    );

  const apply = (text: SourceText, before: Declaration): SourceText => {
    const unknown = names.find((name) => entriesNamed(before, name).length === 0);
    if (unknown !== undefined) {
      const listed = before.manifest.entries
        .map(({ locator }) => entryKey(locator))
        .filter((key) => key !== unknown);
      throw new ClydeError(
        "not-found",
        `${file} does not list ${unknown}${group ? ` in the ${group} group` : ""}`,
        {
          hint:
            didYouMean(unknown, listed) ?? "`clyde uninstall` removes a package that was installed by hand",
        },
      );
    }
    return withoutEntries(
      text,
      file,
      names.flatMap((name) => entriesNamed(before, name)),
    );
  };
  const check = (after: Declaration): void => {
    const [left] = names.flatMap((name) => entriesNamed(after, name));
    if (!left) return;
    const message = `${file}:${left.line}: ${entryKey(left.locator)} comes from a YAML alias or merge, which clyde cannot edit`;
    throw new ClydeError("invalid-file", message, { hint: "edit the file by hand, then run `clyde sync`" });
  };
  const outcome = await editAndSync(context, { command: "drop", file, apply, check }, options);

  if (manifest.project) return outcome;
  const { claims } = readSettledDatabase(contextFor(context, manifest));
  for (const name of outcome.edited
    ? names.filter((name) =>
        claimsOn(claims, name).some((claim) => keepsInstalled(claim) && !manifestOf(claim)),
      )
    : [])
    context.report({
      type: "notice",
      message: `${name} was also installed by hand, so it stays until \`clyde uninstall ${name}\``,
    });
  return outcome;
}

/** By the entry's own key, or by the package's name, which for a file or a forge only the lock knows. */
function isNamed({ locator }: ManifestEntry, name: string, { lock }: Declaration): boolean {
  return [entryKey(locator), describeLocator(locator), lockedNameOf(lock, locator)].includes(name);
}
