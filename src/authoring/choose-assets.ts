import { unescape as percentDecoded } from "node:querystring";
import type { Context } from "../context/context.js";
import { readAssetName } from "../package/platform/asset-name.js";
import {
  type AssetPick,
  type PickOptions,
  pickAssets,
  platformOfAsset,
} from "../package/platform/pick-assets.js";
import { ClydeError } from "../system/error.js";
import { checkAssetUrl } from "./asset-url.js";
import { checkPlatformKey } from "./platform-keys.js";

/** An asset that may join a release. */
export interface AssetOffer {
  /** What its platform is read from. */
  name: string;
  url: string;
  /** As the forge publishes it. */
  sha256?: string | undefined;
}

const FOLDERS_READ = 2;

/** Some sites name the platform in a folder, as in `…/linux/amd64/tool`. */
export function offerOf(url: string, options: PickOptions): AssetOffer {
  checkAssetUrl(url);
  if (url.startsWith("npm:")) return { url, name: `${url.replace(/^npm:@?/, "").replace(/[/@]/g, "-")}.tgz` };
  const segments = new URL(url).pathname.split("/").map((segment) => percentDecoded(segment));
  const [name, withFolders] = [segments.at(-1) ?? "", segments.slice(-1 - FOLDERS_READ).join("-")];
  const needsFolders = !platformOfAsset(name, options) && platformOfAsset(withFolders, options);
  return { url, name: needsFolders ? withFolders : name };
}

/** The platform of each URL that the user gave, by key. `archOs` names it outright. */
export function chooseFromUrls(
  { report }: Context,
  urls: readonly string[],
  { archOs, ...options }: PickOptions & { archOs?: string | undefined },
): Record<string, AssetOffer> {
  const offers = [...new Set(urls)].map((url) => offerOf(url, options));
  if (archOs !== undefined) {
    if (offers.length === 1) return { [checkPlatformKey(archOs)]: offers[0] as AssetOffer };
    throw new ClydeError("usage", "--arch-os takes one URL", {
      hint: "run the command once for each platform",
    });
  }
  const picks = pickAssets(offers, options);
  const isProgram = ({ name }: AssetOffer): boolean => readAssetName(name, options.name) !== undefined;
  const unplaced = offers.filter(({ name }) => !platformOfAsset(name, options));
  const [unclear] = Object.keys(picks).length > 0 ? unplaced.filter(isProgram) : offers;
  if (unclear) {
    throw new ClydeError("ambiguous", `cannot tell which platform ${unclear.url} is for`, {
      hint: "give that URL alone, with --arch-os ARCH-OS or --arch-os any",
    });
  }
  const chosen = settled(picks, "give only one of them");
  for (const offer of offers.filter((other) => !Object.values(chosen).includes(other))) {
    const reason = unplaced.includes(offer) ? "it is not a program" : "another URL suits its platform better";
    report({ type: "warning", message: `left out ${offer.url}: ${reason}` });
  }
  return chosen;
}

/** The picks, provided that none is in doubt. */
export function settled<Item extends AssetOffer>(
  picks: Readonly<Record<string, AssetPick<Item>>>,
  hint: string,
): Record<string, Item> {
  const chosen = Object.entries(picks).map(([key, { asset, rivals }]) => {
    if (rivals.length === 0) return [key, asset];
    const names = [asset, ...rivals].map(({ name }) => name).join(", ");
    throw new ClydeError("ambiguous", `several assets suit ${key}: ${names}`, { hint });
  });
  return Object.fromEntries(chosen);
}
