import type { Context } from "../../context/context.js";
import type { TextResponse } from "../../fetch/http/http.js";
import { ask } from "./ask.js";
import type { ForgeAsset, ForgeRelease } from "./dialects/dialect.js";
import type { ForgeProject } from "./project.js";

const SHA256 = /(?<![0-9a-f])[0-9a-f]{64}(?![0-9a-f])/i;
const OWN_SUFFIX = /^[-_.](sha256(sums?)?|shasum|checksums?|sum|sha|digests?|dgst)(\.txt)?$/;
const LIST = /(^|[-_.])(check-?sums?|sha-?(256)?-?sums?(256)?|sha-?256|hashes)($|[-_.])/;
/** Signatures of a list, and lists of other hashes, some of which are as long as a sha256. */
const NOT_A_LIST =
  /\.(sig|minisig|pem|crt|cert|bundle|gpg|json|jsonl|sh|zip|gz|xz|exe)$|sha-?(1|3|224|384|512)|md5|blake|(^|[-_.])b[23]/;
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
    if (asset.sha256) return asset.sha256;
    const others = this.release.assets.filter((other) => other !== asset);
    const lists = others.filter(
      (file) => isList(file.name) && !this.release.assets.some((other) => isChecksumOf(other, file)),
    );
    for (const file of [...lists, ...others.filter((other) => isChecksumOf(asset, other))]) {
      const text = await this.textOf(file);
      const sha256 =
        checksumIn(text, asset.name) ??
        (lists.includes(file) ? undefined : onlyChecksumIn(text, file, asset));
      if (sha256) return sha256;
    }
    return undefined;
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

/** Reads the lines of `sha256sum`, of BSD's `sha256`, and of any table with a name and one hash to a line. */
export function checksumIn(text: string, fileName: string): string | undefined {
  for (const line of text.split("\n")) {
    const [hash, another] = line.match(new RegExp(SHA256, "gi")) ?? [];
    const algorithm = /^\s*([\w-]+) ?\(/.exec(line)?.[1];
    if (!hash || another || (algorithm && !/^sha(2-)?-?256$/i.test(algorithm))) continue;
    const rest = line
      .replace(hash, "")
      .replace(/^\s*[\w-]+ ?\((.*)\) ?=/, "$1")
      .replace(/^[\s*:|]+|[\s:|]+$/g, "");
    if (rest.split(/[/\\]/).at(-1) === fileName) return hash.toLowerCase();
  }
  return undefined;
}

/** `tool.sha256` may be about `tool.zip` or about the program inside, so it counts only if it names no other file. */
function onlyChecksumIn(text: string, file: ForgeAsset, asset: ForgeAsset): string | undefined {
  const hashes = text.match(new RegExp(SHA256, "gi")) ?? [];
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
