import { resolve } from "node:path";
import type { Context } from "../context/context.js";
import { chooseFromUrls } from "./choose-assets.js";
import { downloadAssets } from "./download-assets.js";
import { PackageEditor } from "./edit/package-editor.js";
import { checkVersion, type WrittenRelease, writeRelease } from "./edit/write-release.js";
import { withScratchHome } from "./scratch-home.js";

/** Adds assets to a release, which is made if there is none. If any of them fails, the file stays as it was. */
export async function addAssets(
  context: Context,
  request: { file: string; version: string; urls: readonly string[] },
  { archOs }: { archOs?: string | undefined } = {},
): Promise<WrittenRelease> {
  const version = checkVersion(request.version);
  const editor = PackageEditor.open(context, resolve(context.host.cwd, request.file));
  const { name, fetcher, releases } = editor.definition;
  const offers = chooseFromUrls(context, request.urls, { name, arch: fetcher.arch, os: fetcher.os, archOs });
  const downloads = await withScratchHome(context, (scratch) => downloadAssets(scratch, offers));
  const assets = writeRelease(editor, version, downloads, context.host.now);
  editor.save();
  const before = releases.find((release) => release.version === version)?.assets ?? {};
  for (const { platform, sha256, action } of assets) {
    if (action !== "replaced" || before[platform]?.sha256 === sha256) continue;
    const message = `the sha256 of ${version} for ${platform} changed; whoever uses that release will have to accept the change`;
    context.report({ type: "warning", message });
  }
  return { file: editor.file, name, version, assets };
}
