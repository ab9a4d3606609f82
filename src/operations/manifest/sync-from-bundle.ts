import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Context } from "../../context/context.js";
import { findCached } from "../../fetch/cache.js";
import {
  BUNDLE_INFO,
  BUNDLE_MANIFEST,
  badBundle,
  parseBundleInfo,
} from "../../manifest/bundle/bundle-format.js";
import { importAssets, readDocuments } from "../../manifest/bundle/read-bundle.js";
import { type Declaration, declarationOf } from "../../manifest/declaration.js";
import { LOCKFILE_NAME } from "../../manifest/lockfile/lockfile.js";
import { parseLockfile } from "../../manifest/lockfile/parse-lockfile.js";
import { parseManifest } from "../../manifest/parse-manifest.js";
import type { Resolution } from "../../package/resolution.js";
import { ClydeError, messageOf } from "../../system/error.js";
import { requireProject } from "../project/project-context.js";
import { type ApplyOptions, applyManifest, type SyncOutcome } from "./steps/apply-manifest.js";

/** Stands for the manifest of any bundle in the database, so that a new bundle takes the place of the last. */
const ANY_BUNDLE = "a bundle";

export async function syncFromBundle(
  outer: Context,
  from: string,
  options: ApplyOptions,
): Promise<SyncOutcome> {
  const context = { ...outer, settings: { ...outer.settings, offline: true } };
  const bundle = resolve(context.host.cwd, from);
  if (!existsSync(bundle))
    throw new ClydeError("not-found", `there is no bundle ${bundle}`, { hint: "check the path" });
  const [info = ""] = await readDocuments(context, bundle, [BUNDLE_INFO]);
  const { platforms } = parseBundleInfo(info, bundle);
  const [manifestText = "", lockfileText = ""] = await readDocuments(context, bundle, [
    BUNDLE_MANIFEST,
    LOCKFILE_NAME,
  ]);
  const [file, lockfilePath] = [join(bundle, BUNDLE_MANIFEST), join(bundle, LOCKFILE_NAME)];
  const content = parseManifest(manifestText, {
    file,
    isUserConfig: false,
    maxAliases: context.settings.max_yaml_aliases,
  });
  const declaration: Declaration = {
    manifest: { ...content, home: undefined, file, foundAt: file, isUserConfig: false },
    lockfilePath,
    lock: new Map(parseLockfile(lockfileText, lockfilePath)),
  };

  const supply = async (locked: Context, resolutions: Resolution[]): Promise<void> => {
    const lacking = resolutions.flatMap(({ asset, ...resolution }) =>
      asset && !findCached(locked, asset.sha256) ? { ...resolution, sha256: asset.sha256 } : [],
    );
    if (lacking.length === 0) return;
    const found = await importAssets(
      locked,
      bundle,
      lacking.map(({ sha256 }) => sha256),
    );
    for (const { name, version, platform, sha256 } of lacking) {
      if (found.get(sha256) === sha256) continue;
      if (found.has(sha256))
        throw badBundle(
          bundle,
          `wrong sha256 for ${name} ${version}\n  expected ${sha256}\n  received ${found.get(sha256)}`,
        );
      if (platforms.includes(platform)) throw badBundle(bundle, `it lacks the asset of ${name} ${version}`);
      const message = `${bundle} was made for ${platforms.join(", ")}, and has no asset of ${name} ${version} for ${platform}`;
      throw new ClydeError("not-found", message, {
        hint: `make it with \`clyde bundle --platform ${platform}\``,
      });
    }
  };
  // The tools of a project follow its folder, so its bundle only stands in for the network.
  const read = async (): Promise<Declaration> => {
    if (!content.project) return declaration;
    const project = await requireProject(context).catch((error) => {
      const hint = "run it in the project's folder";
      throw new ClydeError("not-found", `${bundle} is a project's bundle, and ${messageOf(error)}`, { hint });
    });
    const own = await declarationOf(context, project);
    return { ...own, lock: own.lock ?? declaration.lock };
  };
  return applyManifest(
    context,
    { command: "sync", read, supply, claimant: ANY_BUNDLE },
    { ...options, locked: true },
  );
}
