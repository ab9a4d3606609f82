import { relative } from "node:path";
import { compileMappings, type Mapping } from "../../package/mapping/mapping.js";
import { baseNameOf } from "../../package/mapping/relative-path.js";
import { variablesFor } from "../../package/mapping/variables.js";
import { type Platform, pathIdentity, platformName } from "../../package/platform/platform.js";
import { selectAsset } from "../../package/select-release.js";
import type { KeyPath } from "../../yaml/yaml-document.js";
import { storeFolderOf } from "../package-files.js";
import { platformsServedBy } from "../platform-keys.js";
import { platformPath, type Subject } from "./finding.js";

interface Claim {
  subject: Subject;
  path: string;
  place: KeyPath;
}

/** Folders that packages share. A mapping onto one merges into it, and only the asset tells what it brings. */
const SHARED_FOLDER =
  /^(|bin|sbin|lib(32|64|exec)?|lib\/pkgconfig|include|etc|opt|share|share\/[^/.]+|(share\/)?man(\/man\w+)?|share\/(bash-completion|fish|zsh|icons)\/[^/]+)$/;

/** Finds two packages whose newest releases map something to the same path. */
export function lintConflicts(subjects: readonly Subject[]): void {
  const keys = subjects.flatMap(({ definition }) => Object.keys(definition.releases.at(-1)?.assets ?? {}));
  const platforms = new Map(
    keys.flatMap(platformsServedBy).map((platform) => [platformName(platform), platform]),
  );
  const reported = new Set<string>();
  for (const platform of platforms.values()) {
    const owners = new Map<string, Claim>();
    for (const claim of subjects.flatMap((subject) => claimsOf(subject, platform))) {
      const owner = owners.get(pathIdentity(claim.path, platform)) ?? claim;
      owners.set(pathIdentity(claim.path, platform), owner);
      const { file, definition, yaml } = owner.subject;
      const pair = JSON.stringify([claim.subject.file, claim.place, file]);
      if (definition.name === claim.subject.definition.name || reported.has(pair)) continue;
      reported.add(pair);
      const other = `${definition.name} (${relative(storeFolderOf(claim.subject.file), file)}:${yaml.locate(owner.place).line})`;
      const message = `${claim.subject.definition.name} and ${other} both claim ${claim.path} on ${platformName(platform)}`;
      claim.subject.report("path-conflict", claim.place, message);
    }
  }
}

function claimsOf(subject: Subject, platform: Platform): Claim[] {
  const { definition } = subject;
  const selection = definition.releases
    .map((release) => selectAsset(definition, release, platform))
    .findLast((candidate) => typeof candidate === "object");
  if (!selection) return [];
  const { rule, asset } = selection;
  const variables = variablesFor(definition.name, platform, asset.url);
  const [rulePath = []] = definition.installs.flatMap(({ version, rules }) =>
    Object.keys(rules)
      .filter((key) => rules[key] === rule)
      .map((key) => platformPath(subject, "installs", version, key)),
  );
  return Object.entries({ files: rule.files, extra_files: rule.extraFiles }).flatMap(([section, map]) =>
    Object.entries(map).flatMap(([source, destination]) => {
      try {
        const [mapping] = compileMappings({ [source]: destination }, variables) as [Mapping];
        const path = isSurelyFolder(source, mapping) ? mapping.asFolder : mapping.asFile;
        return SHARED_FOLDER.test(path) ? [] : [{ subject, path, place: [...rulePath, section, source] }];
      } catch {
        // Reported with the install rules.
        return [];
      }
    }),
  );
}

/** As in `dist/bin: bin/`, which brings no `bin/bin`. */
function isSurelyFolder(written: string, { source, asFolder }: Mapping): boolean {
  const name = baseNameOf(source);
  return written.endsWith("/") || SHARED_FOLDER.test(name) || name === baseNameOf(asFolder);
}
