import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { fetchAsset } from "../../fetch/fetch-asset.js";
import type { Asset } from "../../package/definition/definition.js";
import { pathBelow } from "../../package/mapping/relative-path.js";
import { assetNameOf } from "../../package/mapping/variables.js";
import { platformName } from "../../package/platform/platform.js";
import type { Resolution } from "../../package/resolution.js";
import { stagePackage } from "../../prefix/stage/stage-package.js";
import { StagingArea } from "../../prefix/stage/staging-area.js";
import { ClydeError } from "../../system/error.js";
import { inspect, removeTree } from "../../system/files.js";
import { moveFile } from "../../system/move-file.js";

/** Sources are staged like any asset, so the same checks hold. With no `strip`, a lone top folder is dropped. */
export async function unpackSource(
  context: Context,
  asset: Asset,
  strip: number | undefined,
  target: string,
): Promise<void> {
  const name = assetNameOf(asset.url);
  const download = await fetchAsset(context, asset, name);
  const whole: Resolution = {
    name,
    version: "0.0.0",
    platform: platformName(context.host.platform),
    origin: { kind: "file", path: download },
    asset,
    strip: strip ?? 0,
    files: { ".": "" },
    extraFiles: {},
    extraContent: [],
    depends: {},
    postInstall: [],
  };
  const area = new StagingArea(context.home.work);
  try {
    const { folders, files } = await stagePackage(context, area, whole, download);
    const paths = [...folders, ...files.map(({ record }) => record.path)];
    const isTop = (folder: string): boolean => paths.every((path) => `${path}/`.startsWith(`${folder}/`));
    const top = strip === undefined && folders[0] && isTop(folders[0]) ? folders[0] : "";
    const placeOf = (path: string): string => join(target, pathBelow(top, path) ?? "");
    for (const folder of [top, ...folders]) makeRealFolder(placeOf(folder));
    for (const { record, staged } of files) moveFile(staged, placeOf(record.path));
  } finally {
    area.close();
    removeTree(context.home.work);
  }
}

/** A link left by an earlier source must not steer this one's files. */
function makeRealFolder(path: string): void {
  if (inspect(path)?.isDirectory() === false) {
    throw new ClydeError("conflict", `two sources disagree on whether ${path} is a folder`, {
      hint: "give one of them its own `into` folder",
    });
  }
  mkdirSync(path, { recursive: true });
}
