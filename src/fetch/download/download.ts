import type { Context } from "../../context/context.js";
import { ClydeError, toClydeError } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import { addToCache } from "../cache.js";
import { NetworkError } from "../http/network-error.js";
import type { Access } from "../http/request.js";
import { mirrored } from "../mirrors.js";
import { oncePerCommand } from "../once-per-command.js";
import { parseUrl } from "../url.js";
import { copyLocalFile } from "./local-file.js";
import { PartialFile } from "./partial-file.js";
import { removePartials, type Slot, takeSlot } from "./partial-slots.js";
import { Transfer } from "./transfer.js";
import { wrongContent } from "./wrong-content.js";

const URL_HINT = "an asset's URL starts with https://, http://, file:// or npm:";
const CACHES_HINT = "an entry of the `caches` setting starts with https://, http:// or file://";
const GITHUB_API_ASSET = /\/releases\/assets\/\d+$/;

export interface Downloaded {
  /** In the cache. */
  file: string;
  sha256: string;
}

const tidyCache = oncePerCommand(({ home }) => removePartials(home.cache, { keepResumable: true }));
const failedCaches = oncePerCommand(() => new Set<string>());

/** Downloads into the cache. With an `expected` sha256, nothing else ever gets there. */
export async function download(
  context: Context,
  url: string,
  label: string,
  expected: string | undefined,
): Promise<Downloaded> {
  try {
    tidyCache(context);
    const slot = takeSlot(context.home.cache, expected);
    try {
      return await new Download(context, label, expected, slot).run(url);
    } finally {
      slot.release();
    }
  } catch (error) {
    if (!isDiskError(error)) throw error;
    throw toClydeError(error).within(`cannot save ${publicUrl(url)} in ${context.home.cache}`);
  }
}

function isDiskError(error: unknown): boolean {
  return error instanceof Error && "syscall" in error;
}

/** Tries each source of one asset in turn. Each method gives the sha256 of what is then in the file. */
class Download {
  private readonly file: PartialFile;
  private started = false;

  constructor(
    private readonly context: Context,
    private readonly label: string,
    private readonly expected: string | undefined,
    slot: Slot,
  ) {
    this.file = new PartialFile(slot, () => this.reportProgress());
  }

  async run(url: string): Promise<Downloaded> {
    const { context, file, label } = this;
    let [succeeded, keep] = [false, false];
    try {
      const sha256 =
        (await this.fromEarlierRun()) ?? (await this.fromCaches()) ?? (await this.fromOrigin(url));
      const cached = addToCache(context, file.finish(), sha256);
      succeeded = true;
      return { file: cached, sha256 };
    } catch (error) {
      // On a full disk, the space is worth more than the progress.
      keep = !isDiskError(error) && toClydeError(error).code !== "limit";
      throw error;
    } finally {
      file.leave({ keep });
      if (this.started) context.report({ type: "download-end", label, received: file.received, succeeded });
    }
  }

  private async fromEarlierRun(): Promise<string | undefined> {
    if (this.file.received === 0) return undefined;
    return (await this.file.sha256(this.context.signal)) === this.expected ? this.expected : undefined;
  }

  private async fromCaches(): Promise<string | undefined> {
    const { context, expected } = this;
    if (!expected) return undefined;
    for (const cache of context.settings.caches) {
      const url = parseUrl(cache, ["http", "https", "file"], CACHES_HINT);
      if (failedCaches(context).has(cache) || (context.settings.offline && url.protocol !== "file:"))
        continue;
      url.pathname = `${url.pathname.replace(/\/+$/, "")}/${expected}`;
      try {
        return await this.from(url, { impatient: true });
      } catch (error) {
        if (!(error instanceof ClydeError)) throw error;
        this.passOverCache(cache, error);
      }
    }
    return undefined;
  }

  private passOverCache(cache: string, error: ClydeError): void {
    const { context } = this;
    const status = error instanceof NetworkError ? error.details.status : undefined;
    // A bucket that may not be listed answers 403 for what it lacks.
    if (error.code === "not-found" || status === 403 || status === 404 || status === 410) {
      context.report({ type: "detail", message: `the cache ${publicUrl(cache)} lacks ${this.label}` });
    } else if (!failedCaches(context).has(cache)) {
      // One that is down would cost every further asset a timeout.
      if (error instanceof NetworkError && status === undefined) failedCaches(context).add(cache);
      context.report({ type: "warning", message: `passing over a cache: ${error.message}` });
    }
  }

  private async fromOrigin(written: string): Promise<string> {
    const { settings } = this.context;
    const parse = (text: string): URL =>
      parseUrl(mirrored(settings.mirrors, text), ["http", "https", "file", "npm"], URL_HINT);
    const url = parse(written);
    if (settings.offline && url.protocol !== "file:") {
      throw new ClydeError("offline", `${publicUrl(written)} is not in the cache, and clyde is offline`, {
        hint: "run the command again online; `clyde download` fills the cache beforehand",
      });
    }
    if (url.protocol !== "npm:") return this.from(url);

    const { locateNpmTarball } = await import("../npm-url.js");
    const { url: usual, access, lookUp } = locateNpmTarball(this.context, written);
    try {
      return await this.from(parse(usual), { access });
    } catch (error) {
      if (!(error instanceof NetworkError) || error.details.status !== 404) throw error;
      const listed = await lookUp();
      if (listed && listed !== usual) return this.from(parse(listed), { access });
      throw new ClydeError("network", `your npm registry lacks ${written}: ${error.message}`, {
        hint: "check `npm config get registry`, and your login if the package is private",
      });
    }
  }

  private async from(url: URL, options: { access?: Access; impatient?: boolean } = {}): Promise<string> {
    const { context, file, expected } = this;
    const { access, impatient = false } = options;
    const accept = GITHUB_API_ASSET.test(url.pathname) ? "application/octet-stream" : "*/*";
    const verified = expected !== undefined;
    const request = { url, headers: { accept, "accept-encoding": "identity" }, access, verified };
    this.reportProgress();
    for (let ranges = verified; ; ranges = false) {
      if (url.protocol === "file:") await copyLocalFile(url, file, context.signal);
      else await new Transfer(context, request, file, { ranges, impatient }).run();
      const sha256 = await file.sha256(context.signal);
      const error = wrongContent(file, publicUrl(url), sha256, expected);
      if (!error) return sha256;
      const mayBeBadlyJoined = ranges && !file.seamless;
      file.clear();
      if (!mayBeBadlyJoined) throw error;
      context.report({ type: "detail", message: `the parts of ${this.label} do not fit; fetching it whole` });
    }
  }

  private reportProgress(): void {
    const { received, total } = this.file;
    this.started = true;
    this.context.report({ type: "download-progress", label: this.label, received, total });
  }
}
