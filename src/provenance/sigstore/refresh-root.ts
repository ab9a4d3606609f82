import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { BaseFetcher, Updater } from "tuf-js";
// The updater takes only this class for "there is no newer root", and the package's index does not export it.
import { DownloadHTTPError } from "tuf-js/dist/error.js";
import type { Context } from "../../context/context.js";
import { fetchText } from "../../fetch/http/http.js";
import { ClydeError, messageOf } from "../../system/error.js";
import { removeTree } from "../../system/files.js";
import { builtInTrust, savedTrust, saveTrust, type TrustState, TUF_ROLES } from "./trust-state.js";

const REPOSITORY = "https://tuf-repo-cdn.sigstore.dev";
const TARGET = "trusted_root.json";

/** Gives TUF our proxy, mirrors, authorities and offline setting. */
class Fetcher extends BaseFetcher {
  constructor(private readonly context: Context) {
    super();
  }

  override async fetch(url: string): Promise<Readable> {
    const { status, bytes } = await fetchText(this.context, url);
    if (status !== 200) throw new DownloadHTTPError(`${url} answered ${status}`, status);
    return Readable.from([bytes]);
  }
}

/** The current trusted root, as JSON. */
export async function refreshRoot(context: Context): Promise<string> {
  context.report({ type: "detail", message: "refreshing Sigstore's trusted root" });
  // The updater writes in place, so it gets a folder that no other command shares.
  const folder = mkdtempSync(join(tmpdir(), "clyde-tuf-"));
  try {
    const state = await update(context, folder, savedTrust(context) ?? builtInTrust());
    saveTrust(context, state);
    return state.trustedRoot;
  } catch (cause) {
    context.signal?.throwIfAborted();
    const message = `the signature needs a newer trusted root, and Sigstore's could not be refreshed: ${messageOf(cause)}`;
    throw new ClydeError(cause instanceof ClydeError ? cause.code : "provenance", message, {
      hint: `let clyde reach ${REPOSITORY}, list a mirror of it under \`mirrors\`, or set sigstore_trusted_root to a file`,
      cause,
    });
  } finally {
    removeTree(folder);
  }
}

async function update(context: Context, folder: string, { metadata }: TrustState): Promise<TrustState> {
  const fileOf = (role: string): string => join(folder, `${role}.json`);
  for (const role of TUF_ROLES) if (metadata[role]) writeFileSync(fileOf(role), metadata[role]);
  const updater = new Updater({
    metadataDir: folder,
    metadataBaseUrl: REPOSITORY,
    targetDir: folder,
    targetBaseUrl: `${REPOSITORY}/targets`,
    fetcher: new Fetcher(context),
  });
  const target = await updater.getTargetInfo(TARGET);
  if (!target) throw new Error(`the repository has no ${TARGET}`);
  const trustedRoot = readFileSync(await updater.downloadTarget(target), "utf8");
  const files = TUF_ROLES.map((role) => [role, readFileSync(fileOf(role), "utf8")]);
  return { metadata: Object.fromEntries(files), trustedRoot };
}
