import type { LockedPackage, LockedRelease, Lockfile } from "../manifest/lockfile/lockfile.js";
import { originOf } from "../manifest/lockfile/lockfile.js";
import type { PackageDefinition } from "../package/definition/definition.js";
import { definitionWith } from "../package/definition/definition.js";
import { destinationOf } from "../package/mapping/mapping.js";
import { type Platform, platformName } from "../package/platform/platform.js";
import { compareVersions } from "../package/version/version.js";
import { ClydeError } from "../system/error.js";
import type { FoundPackage, Source } from "./source.js";

/** A lock, or the lock of a bundle, as a source. It reads nothing else. */
export class LockfileSource implements Source {
  constructor(
    private readonly lock: Lockfile,
    /** Turns a package file's path, as the manifest writes it, into one on this machine. */
    private readonly pathOf: (written: string) => string,
    private readonly platform: Platform,
  ) {}

  async find(name: string): Promise<FoundPackage> {
    const locked = this.lock.get(name);
    if (!locked) throw new ClydeError("not-found", `the lock lacks ${name}`, { hint: "run `clyde lock`" });
    const absence = `the lock has no release of ${name} with an asset for ${platformName(this.platform)}`;
    const hint = `limit it with \`platforms:\` in the manifest, or run \`clyde lock --upgrade ${name}\` if there is one by now`;
    return {
      definition: lockedDefinition(name, locked),
      origin: originOf(locked.source, this.pathOf),
      extraFiles: (mappings) =>
        Object.entries(locked.extra_files ?? {})
          .filter(([path]) => mappings.some((mapping) => destinationOf(mapping, path) !== undefined))
          .map(([path, { executable, base64 }]) => ({ path, mode: executable ? 0o755 : 0o644, base64 })),
      explainAbsence: () => new ClydeError("no-release", absence, { hint }),
    };
  }

  async providersOf(name: string): Promise<string[]> {
    return [...this.lock]
      .filter(([, { provides }]) => provides?.includes(name))
      .map(([provider]) => provider);
  }
}

function lockedDefinition(name: string, locked: LockedPackage): PackageDefinition {
  const { depends = {}, provides, replaces, env, post_install: postInstall = [], license, message } = locked;
  const releases = locked.releases.toSorted((a, b) => compareVersions(a.version, b.version));
  return definitionWith({
    ...{ name, depends, provides, replaces, env, postInstall, license, message },
    releases: releases.map(({ version, assets }) => ({ version, addedAt: null, assets })),
    installs: releases.map(({ version, installs }) => ({ version, rules: rulesOf(installs) })),
  });
}

function rulesOf(installs: LockedRelease["installs"]): PackageDefinition["installs"][number]["rules"] {
  return Object.fromEntries(
    Object.entries(installs).map(
      ([key, { strip = 0, files = {}, extra_files: extraFiles = {}, ...rule }]) => [
        key,
        { strip, files, extraFiles, infer: rule.infer_revision ?? rule.infer, tests: [] },
      ],
    ),
  );
}
