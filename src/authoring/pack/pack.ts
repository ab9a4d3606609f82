import { existsSync, mkdirSync, rmSync, statSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Context } from "../../context/context.js";
import { platformName } from "../../package/platform/platform.js";
import { ClydeError } from "../../system/error.js";
import { uniqueSuffix, unlessMissing } from "../../system/files.js";
import { moveFile } from "../../system/move-file.js";
import { sha256OfFile } from "../../system/sha256.js";
import { checkAssetUrl } from "../asset-url.js";
import { blankPackage } from "../edit/blank-package.js";
import { PackageEditor } from "../edit/package-editor.js";
import { checkVersion, type WrittenRelease, writeRelease } from "../edit/write-release.js";
import { writeRules } from "../edit/write-rules.js";
import { mergeRules } from "../infer-rules.js";
import { nameFromPath } from "../package-files.js";
import { checkPlatformKey, hasInstallRule } from "../platform-keys.js";
import { listTree } from "./list-tree.js";
import { ruleForPacked } from "./packed-rule.js";
import { writeTarball } from "./write-tarball.js";

export interface PackOptions {
  /** The release's platform key. By default, this machine's. */
  archOs?: string | undefined;
  /** The folder that receives the archive. By default, the working folder. */
  output?: string | undefined;
  /** Where the archive will be served. Without it, the release points at the archive itself. */
  baseUrl?: string | undefined;
  /** Allow other content for a release that the file has already. */
  replace?: boolean | undefined;
}

/** Archives a folder and adds it as a release, to a package file that is made if there is none. */
export async function pack(
  context: Context,
  request: { folder: string; file: string; version: string },
  options: PackOptions = {},
): Promise<WrittenRelease> {
  const { cwd, now, platform } = context.host;
  const [folder, file] = [resolve(cwd, request.folder), resolve(cwd, request.file)];
  const output = resolve(cwd, options.output ?? ".");
  const version = checkVersion(request.version);
  const key = checkPlatformKey(options.archOs ?? platformName(platform));
  checkFolder(folder, [output, file]);
  const editor = existsSync(file)
    ? PackageEditor.open(context, file)
    : blankPackage(context, file, { name: nameFromPath(file) });
  const { name } = editor.definition;
  const archiveName = `${name}-${version}-${key}.tar.gz`;
  const archive = join(output, archiveName);
  const url = options.baseUrl
    ? `${checkAssetUrl(options.baseUrl).replace(/\/+$/, "")}/${encodeURIComponent(archiveName)}`
    : pathToFileURL(archive).href;

  const entries = listTree(folder);
  mkdirSync(output, { recursive: true });
  const partial = `${archive}.${uniqueSuffix()}.tmp`;
  try {
    await writeTarball(folder, entries, partial, context.signal);
    const sha256 = sha256OfFile(partial);
    if (!options.replace) refuseOtherContent(editor, version, key, sha256);
    const assets = writeRelease(editor, version, { [key]: { url, sha256 } }, now);
    if (!hasInstallRule(editor.definition, version, key)) {
      const rule = await ruleForPacked(context, name, key, entries, { url, file: partial });
      writeRules(editor, version, mergeRules({ [key]: rule }));
    }
    moveFile(partial, archive);
    editor.save();
    return { file, name, version, archive, assets };
  } finally {
    rmSync(partial, { force: true });
  }
}

function checkFolder(folder: string, written: readonly string[]): void {
  if (!unlessMissing(() => statSync(folder))?.isDirectory())
    throw new ClydeError("not-found", `there is no folder ${folder}`, {
      hint: "name the folder that holds the tool",
    });
  const inside = written.find((path) => (path + sep).startsWith(folder + sep));
  if (inside === undefined) return;
  throw new ClydeError("usage", `cannot write to ${inside}, which is part of what is packed`, {
    hint: "keep the package file and the --output folder outside it",
  });
}

/** Whoever has installed or locked the release would meet a changed checksum. */
function refuseOtherContent(
  { definition }: PackageEditor,
  version: string,
  key: string,
  sha256: string,
): void {
  const recorded = definition.releases.find((release) => release.version === version)?.assets[key];
  if (!recorded || recorded.sha256 === sha256) return;
  throw new ClydeError(
    "checksum-changed",
    `${definition.name} ${version} for ${key} exists, with other content`,
    {
      hint: "give this one a new version, or pass --replace if nobody uses that one yet",
    },
  );
}
