import { ClydeError } from "../../system/error.js";

// A bundle is a folder, or a tar of one: these three files, and each asset named by its sha256.

export const BUNDLE_FORMAT = 1;
export const BUNDLE_INFO = "clyde-bundle.json";
export const BUNDLE_MANIFEST = "clyde.config.yaml";

export interface BundleInfo {
  format: number;
  /** Whose assets it holds. */
  platforms: string[];
}

export function parseBundleInfo(text: string, bundle: string): BundleInfo {
  let info: Partial<BundleInfo> | undefined;
  try {
    info = JSON.parse(text);
  } catch {
    // Reported below, like any other content that does not fit.
  }
  if (Number(info?.format) > BUNDLE_FORMAT) {
    const message = `the bundle ${bundle} has format ${info?.format}, newer than this clyde reads (${BUNDLE_FORMAT})`;
    throw new ClydeError("newer-format", message, { hint: "use a newer clyde" });
  }
  if (info?.format === BUNDLE_FORMAT && Array.isArray(info.platforms)) return info as BundleInfo;
  throw badBundle(bundle, `its ${BUNDLE_INFO} is damaged`);
}

export function badBundle(bundle: string, reason: string): ClydeError {
  return new ClydeError("invalid-file", `cannot read the bundle ${bundle}: ${reason}`, {
    hint: "copy it again, or make it anew with `clyde bundle`",
  });
}
