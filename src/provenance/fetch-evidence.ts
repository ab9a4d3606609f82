import type { Context } from "../context/context.js";
import { pathOfFileUrl } from "../fetch/download/local-file.js";
import { fetchText } from "../fetch/http/http.js";
import { NetworkError, statusText } from "../fetch/http/network-error.js";
import { parseUrl } from "../fetch/url.js";
import { unlessMissing } from "../system/files.js";
import { publicUrl } from "../system/public-url.js";
import { readBounded } from "../system/text-file.js";
import { Mismatch } from "./subject.js";

const MAX_LOCAL_BYTES = 64 * 1024 ** 2;

/** A signature or a signed checksum file, byte for byte. */
export async function fetchEvidence(context: Context, url: string): Promise<Buffer> {
  const parsed = parseUrl(url, ["http", "https", "file"], "correct the package's provenance");
  const bytes =
    parsed.protocol === "file:"
      ? unlessMissing(() => readBounded(pathOfFileUrl(parsed), MAX_LOCAL_BYTES))
      : await download(context, url);
  if (!bytes) throw new Mismatch(`nothing at ${publicUrl(url)}`);
  return bytes;
}

async function download(context: Context, url: string): Promise<Buffer | undefined> {
  const { status, bytes } = await fetchText(context, url, { accept: "application/octet-stream, */*" });
  if (status === 200) return bytes;
  if (status === 404 || status === 410) return undefined;
  throw new NetworkError(`${publicUrl(url)} answered ${statusText(status)}`, {
    hint: "the asset cannot be verified without that file; check your credentials, or try again later",
    status,
  });
}
