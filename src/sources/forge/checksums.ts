import type { Context } from "../../context/context.js";
import type { TextResponse } from "../../fetch/http/http.js";
import { ask } from "./ask.js";
import { checksumIn, checksumsInTable, SHA256_IN_TEXT } from "./checksum-lines.js";
import type { ForgeAsset, ForgeRelease } from "./dialects/dialect.js";
import type { ForgeProject } from "./project.js";

export { checksumIn };

const OWN_SUFFIX = /^[-_.](sha256(sums?)?|shasum|checksums?|sum|sha|digests?|dgst)(\.txt)?$/;
const LIST = /(^|[-_.])(check-?sums?|sha-?(256)?-?sums?(256)?|sha-?256|hashes)($|[-_.])/;
/** Signatures of a list, and lists of other hashes, some of which are as long as a sha256. */
const NOT_A_LIST =
  /\.(sig|minisig|pem|crt|cert|bundle|gpg|json|jsonl|sh|zip|gz|xz|exe)$|sha-?(1|3|224|384|512)|md5|blake|(^|[-_.])b[23]/;
/** Beside a table, the algorithm of each of its columns. */
const COLUMN_ORDER = /hashes[-_]order/i;
const ARCHIVE_SUFFIX = /\.(tar\.\w+|tgz|txz|zip|gz|xz|bz2|zst|exe)$/;

/** Finds the sha256 that a release publishes for its assets, reading each checksum file at most once. */
export class PublishedChecksums {
  private readonly texts = new Map<string, Promise<string>>();

  constructor(
    private readonly context: Context,
    private readonly project: ForgeProject,
    private readonly release: ForgeRelease,
  ) {}

  /** The forge's digest, else what a checksum file says; `undefined` with neither. */
  async of(asset: ForgeAsset): Promise<string | undefined> {
    const [sha256, another] = await this.candidatesFor(asset);
    return another ? undefined : sha256;
  }

  /** Several only where a table does not say which of its columns is the sha256. */
  async candidatesFor(asset: ForgeAsset): Promise<string[]> {
    if (asset.sha256) return [asset.sha256];
    const order = this.release.assets.find(({ name }) => COLUMN_ORDER.test(name));
    const others = this.release.assets.filter((other) => other !== asset && other !== order);
    const lists = others.filter(
      (file) => isList(file.name) && !this.release.assets.some((other) => isChecksumOf(other, file)),
    );
    const unsure: string[] = [];
    for (const file of [...lists, ...others.filter((other) => isChecksumOf(asset, other))]) {
      const text = await this.textOf(file);
      const sha256 =
        checksumIn(text, asset.name) ??
        (lists.includes(file) ? undefined : onlyChecksumIn(text, file, asset));
      const found = sha256
        ? [sha256]
        : checksumsInTable(text, asset.name, order && (await this.textOf(order)));
      if (found.length === 1) return found;
      unsure.push(...found);
    }
    return unsure;
  }

  private textOf({ name, url }: ForgeAsset): Promise<string> {
    const question = {
      url,
      subject: `the checksum file ${name}`,
      // Otherwise GitHub's API describes a private file instead of sending it.
      headers: { accept: "application/octet-stream" },
      read: ({ text }: TextResponse) => text,
    };
    const text = this.texts.get(url) ?? ask(this.context, this.project, question);
    this.texts.set(url, text);
    return text;
  }
}

/** `tool.sha256` may be about `tool.zip` or about the program inside, so it counts only if it names no other file. */
function onlyChecksumIn(text: string, file: ForgeAsset, asset: ForgeAsset): string | undefined {
  const hashes = text.match(SHA256_IN_TEXT) ?? [];
  const isCertain =
    file.name.startsWith(asset.name) || text.includes(asset.name) || text.trim().length === 64;
  return hashes.length === 1 && isCertain ? hashes[0]?.toLowerCase() : undefined;
}

function isList(name: string): boolean {
  return LIST.test(name.toLowerCase()) && !NOT_A_LIST.test(name.toLowerCase());
}

function isChecksumOf(asset: ForgeAsset, file: ForgeAsset): boolean {
  return [asset.name, asset.name.replace(ARCHIVE_SUFFIX, "")].some(
    (stem) => file.name.startsWith(stem) && OWN_SUFFIX.test(file.name.slice(stem.length).toLowerCase()),
  );
}
