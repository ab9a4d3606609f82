import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import pLimit from "p-limit";
import type { Context } from "../../context/context.js";
import { fetchText } from "../../fetch/http/http.js";
import type { Asset } from "../../package/definition/definition.js";
import { PENDING_SHA256 } from "../../package/definition/pending-hash.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import { sha256Of } from "../../system/sha256.js";
import { PublishedChecksums } from "../forge/checksums.js";
import { hashOnTrust } from "../forge/first-use.js";
import type { LookupOptions } from "../forge/lookup.js";
import { digestIn, isStrong } from "./checksum-file.js";
import { lastSegmentOf } from "./format/entry.js";
import { assetOf, type OfferedDownload, type TagOffer } from "./tag-offer.js";

/** Finds the sha256 of a chosen tag's assets, reading each checksum file at most once. */
export class AssetHashes {
  private readonly texts = new Map<string, Promise<string>>();
  private readonly published: PublishedChecksums | undefined;

  constructor(
    private readonly context: Context,
    private readonly offer: TagOffer,
    /** Names the release in messages. */
    private readonly title: string,
    private readonly options: LookupOptions,
    /** Of this platform's asset, if this very release is installed. */
    private readonly recorded: string | undefined,
  ) {
    const { release } = offer.found;
    this.published = release && new PublishedChecksums(context, release.project, release);
  }

  /** By platform key. A lock leaves out another platform's asset that cannot be verified. */
  async assets(): Promise<Record<string, Asset>> {
    const { context, offer } = this;
    const ownKey = offer.keyFor(context.host.platform);
    const assets: Record<string, Asset> = {};
    const settle = async (key: string): Promise<void> => {
      const download = offer.downloads[key] as OfferedDownload;
      const sha256 = await this.sha256Of(download, key === ownKey ? this.recorded : undefined);
      assets[key] = assetOf(download, sha256);
    };
    if (ownKey) await settle(ownKey);
    const others = Object.keys(offer.downloads).filter(
      (key) => key !== ownKey && this.options.purpose === "lock",
    );
    const errors = new Map<string, ClydeError>();
    await pLimit(context.settings.parallel_downloads).map(others, (key) =>
      settle(key).catch((error) => errors.set(key, toClydeError(error))),
    );
    for (const [key, error] of errors) {
      // A passing failure must not leave a lock that lacks a platform.
      const isLasting = error.code === "untrusted" || ("status" in error && error.status === 404);
      // A musl build often has a host of its own, which few mirror, and few projects need it.
      if (
        Object.keys(assets).length === 0 ||
        !(isLasting || (key.endsWith("-musl") && error.code === "network"))
      )
        throw error;
      context.report({ type: "warning", message: `the lock leaves out ${key}: ${error.message}` });
    }
    return assets;
  }

  private async sha256Of(download: OfferedDownload, recorded: string | undefined): Promise<string> {
    const { url, listed, checksum } = download;
    if (listed?.sha256) return listed.sha256;
    const declared = await this.declaredDigest(download);
    if (declared && checksum?.algorithm === "sha256") return declared;
    const known = this.options.locked?.find((asset) => asset.url === url)?.sha256 ?? recorded;
    if (declared) return known ?? this.verifiedBySha512(download, declared);
    const name = download.asset || lastSegmentOf(url);
    return (
      (listed && (await this.published?.of(listed))) ??
      known ??
      hashOnTrust(this.context, this.title, { name, url }, this.options)
    );
  }

  private async declaredDigest({ checksum, asset, entry }: OfferedDownload): Promise<string | undefined> {
    if (!checksum || !isStrong(checksum.algorithm)) return undefined;
    if (checksum.algorithm !== "sha256" && this.options.purpose === "resolve") return undefined;
    const inRelease = this.offer.found.release?.assets.find(({ name }) => checksum.url.endsWith(`/${name}`));
    const url = entry.private && inRelease ? inRelease.url : checksum.url;
    const text = this.texts.get(url) ?? this.read(url);
    this.texts.set(url, text);
    return digestIn(await text, asset, entry.checksum ?? {});
  }

  /** Empty if there is no such file. What was read once serves offline. */
  private async read(url: string): Promise<string> {
    const { context } = this;
    const memo = `checksums/${sha256Of(url).slice(0, 32)}`;
    const earlier = context.settings.offline ? context.derived.read<string>(memo, "") : undefined;
    if (earlier !== undefined) return earlier;
    try {
      // Otherwise GitHub's API describes a private file instead of sending it.
      const { status, text } = await fetchText(context, url, { accept: "application/octet-stream" });
      if (status !== 200 && status !== 404) {
        throw new ClydeError("network", `the checksum file ${publicUrl(url)} answered ${status}`, {
          hint: "try again later; if its host needs a login, give one in the `auth` setting",
        });
      }
      context.derived.write(memo, "", status === 200 ? text : "");
      return status === 200 ? text : "";
    } catch (error) {
      context.signal?.throwIfAborted();
      if (this.options.purpose !== "resolve") throw error;
      context.report({ type: "warning", message: toClydeError(error).message });
      return "";
    }
  }

  private async verifiedBySha512({ url, asset }: OfferedDownload, expected: string): Promise<string> {
    const { context } = this;
    if (this.options.dryRun) return PENDING_SHA256;
    // Only the sha256 leads to a file in the cache.
    return context.derived.remember(`sha512/${expected.slice(0, 32)}`, expected, async () => {
      const { fetchAndHash } = await import("../../fetch/fetch-asset.js");
      const { file, sha256 } = await fetchAndHash(context, url, asset);
      const hash = createHash("sha512");
      for await (const chunk of createReadStream(file)) hash.update(chunk);
      const actual = hash.digest("hex");
      if (actual === expected) return sha256;
      const message = `${publicUrl(url)} does not have its published sha512\n  expected ${expected}\n  got      ${actual}`;
      throw new ClydeError("checksum", message, {
        hint: "try again; if it persists, tell the tool's publisher",
      });
    });
  }
}
