import type { Context } from "../../context/context.js";
import { PENDING_SHA256 } from "../../package/definition/pending-hash.js";
import { ClydeError } from "../../system/error.js";
import { sha256Of } from "../../system/sha256.js";
import type { ForgeAsset } from "./dialects/dialect.js";
import type { LookupOptions } from "./lookup.js";

/** The hash of an asset as it is now, if the user allows that. `title` names the release that publishes none. */
export async function hashOnTrust(
  context: Context,
  title: string,
  { name, url }: ForgeAsset,
  { purpose, dryRun }: Pick<LookupOptions, "purpose" | "dryRun">,
): Promise<string> {
  if (purpose === "resolve") return PENDING_SHA256;
  if (!context.settings.trust_first_use) {
    throw new ClydeError("untrusted", `${title} publishes no sha256 for ${name}, so it cannot be verified`, {
      hint: "pass --trust-first-use to accept it as it is now and record its hash",
    });
  }
  if (dryRun) return PENDING_SHA256;
  // Only the hash leads to a file in the cache.
  const memo = `trusted-${sha256Of(url).slice(0, 32)}`;
  const earlier = context.settings.offline && context.derived.read<string>(memo, "");
  if (earlier) return earlier;
  const { fetchAndHash } = await import("../../fetch/fetch-asset.js");
  const { sha256 } = await fetchAndHash(context, url, name);
  context.derived.write(memo, "", sha256);
  context.report({ type: "notice", message: `trusting ${name} on first use; its sha256 is ${sha256}` });
  return sha256;
}
