import type { Context } from "../../context/context.js";
import type { PackageDefinition } from "../../package/definition/definition.js";
import { assetNameOf } from "../../package/mapping/variables.js";
import type { AssetPick } from "../../package/platform/pick-assets.js";
import { ClydeError } from "../../system/error.js";
import { type AssetOffer, settled } from "../choose-assets.js";
import { hasInstallRule } from "../platform-keys.js";
import type { LatestRelease } from "./latest-release.js";

/** The assets of a new release that the package can use, with the previous release as a guide. */
export function assetsToAdd(
  { report }: Context,
  definition: PackageDefinition,
  { version, picks }: LatestRelease,
): Record<string, AssetOffer> {
  const previous = definition.releases.at(-1)?.assets ?? {};
  const subject = `${definition.name} ${version}`;
  const kept: Record<string, AssetPick<AssetOffer>> = {};
  for (const [key, written] of Object.entries(picks)) {
    const pick = likeBefore(written, previous[key]?.url);
    const isNewcomer = Object.keys(previous).length > 0 && !previous[key];
    if (definition.installs.length > 0 && !hasInstallRule(definition, version, key))
      report({ type: "notice", message: `${subject}: left out ${key}, which no install rule covers` });
    else if (isNewcomer && pick.rivals.length > 0)
      report({ type: "notice", message: `${subject}: left out ${key}, which several assets suit` });
    else kept[key] = pick;
  }
  if (Object.keys(kept).length === 0) {
    throw new ClydeError("no-release", `${subject} has no asset that the package can use`, {
      hint: `it has assets for ${Object.keys(picks).join(", ")}; check \`installs\` and the fetcher's \`include\``,
    });
  }
  const lost = Object.keys(previous).filter((key) => !kept[key]);
  if (lost.length > 0)
    report({ type: "warning", message: `${subject} no longer has an asset for ${lost.join(", ")}` });
  return settled(kept, "choose with the fetcher's `include`, a regular expression on the file's name");
}

/** Of assets that suit equally, the one whose name differs from the previous release's only in its numbers. */
function likeBefore(pick: AssetPick<AssetOffer>, previousUrl = ""): AssetPick<AssetOffer> {
  const shapeOf = (name: string): string => assetNameOf(name).replace(/\d+(\.\d+)*/g, "0");
  const [asset, ...rivals] = [pick.asset, ...pick.rivals].filter(
    ({ name }) => shapeOf(name) === shapeOf(previousUrl),
  );
  return asset ? { ...pick, asset, rivals } : pick;
}
