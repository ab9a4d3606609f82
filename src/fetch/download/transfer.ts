import type { Context } from "../../context/context.js";
import { ClydeError, systemCode } from "../../system/error.js";
import { publicUrl } from "../../system/public-url.js";
import { discard } from "../http/exchange.js";
import { connectionsTo } from "../http/host-connections.js";
import { NetworkError } from "../http/network-error.js";
import { sendWithOptionalLogin } from "../http/optional-login.js";
import type { Reply, WebRequest } from "../http/request.js";
import { Retries } from "../http/retries.js";
import { statusError } from "../http/status-error.js";
import { TUNING } from "../tuning.js";
import { parseContentRange } from "./byte-ranges.js";
import type { PartialFile } from "./partial-file.js";
import { Pieces } from "./pieces.js";

/** An asset may be larger than what it unpacks to, so a low `max_unpacked_size` does not bound it. */
const LEAST_SIZE_LIMIT = 1024 ** 3;

export interface TransferOptions {
  /** Resume and split. Only a known sha256 can vouch for bytes joined from several answers. */
  ranges: boolean;
  /** Another source is waiting, so a server that sends nothing gets no second try. */
  impatient: boolean;
}

/** Brings one URL into a partial file, through cuts, busy servers and whatever a server makes of ranges. */
export class Transfer {
  private resumes: boolean;
  private splits: boolean;
  private advanced = false;
  private readonly retries: Retries;

  constructor(
    private readonly context: Context,
    private readonly request: WebRequest,
    private readonly file: PartialFile,
    private readonly options: TransferOptions,
  ) {
    this.resumes = this.splits = options.ranges;
    this.retries = new Retries(context, options.impatient ? 0 : TUNING.assetPatienceMs);
  }

  async run(): Promise<void> {
    const { file, retries } = this;
    const connections = connectionsTo(this.context, this.request.url);
    for (let best = file.received; ; ) {
      const from = this.resumes ? file.front : 0;
      const before = file.received;
      let failure: unknown;
      try {
        if (await connections.withOwn(() => this.fetchFrom(from))) return;
      } catch (error) {
        if (!(error instanceof NetworkError)) throw error;
        failure = error;
      }
      const advanced = file.received > best;
      best = Math.max(best, file.received);
      if (advanced) {
        this.advanced = true;
        retries.forgive();
        // Some servers cap the length of each range.
        if (failure === undefined && this.resumes) continue;
      }
      const error = this.judge(failure as NetworkError | undefined);
      if (retries.allows(error)) await retries.wait(error);
      else if (from > 0 && file.received === before && mayBeAboutRange(error))
        this.resumes = this.splits = false;
      else throw error;
    }
  }

  /** Tells whether the file is now whole. */
  private async fetchFrom(from: number): Promise<boolean> {
    const { context, request, file } = this;
    const headers = { ...request.headers, ...(from > 0 && { range: `bytes=${from}-` }) };
    const reply = await sendWithOptionalLogin(context, { ...request, headers });
    const limit = Math.max(context.settings.max_unpacked_size, LEAST_SIZE_LIMIT);
    let start: number;
    try {
      start = this.accept(reply, from);
      if ((file.total ?? 0) >= limit) throw tooLarge(request.url, limit);
    } catch (error) {
      discard(reply);
      throw error;
    }
    const offersRanges = reply.status === 206 || reply.message.headers["accept-ranges"] === "bytes";
    const spare = this.splits && offersRanges && file.total ? connectionsTo(context, request.url) : undefined;
    const pieces = new Pieces(context, file, file.total ?? limit, spare);
    try {
      await pieces.fill(reply, start);
    } finally {
      if (pieces.refused) this.splits = false;
    }
    if (file.front >= limit) throw tooLarge(request.url, limit);
    return file.total === undefined || file.front >= file.total;
  }

  /** Readies the file for a reply's body, and gives the position of that body's first byte. */
  private accept(reply: Reply, from: number): number {
    const { file, request } = this;
    const { headers } = reply.message;
    if (reply.status === 200 || reply.status === 203) {
      file.clear();
      file.total = headers["content-length"] ? Number(headers["content-length"]) : undefined;
      // Without a length or chunks, a cut looks like the end. And some servers send a range under a 200.
      file.seamless = from === 0 && (file.total !== undefined || headers["transfer-encoding"] !== undefined);
      return 0;
    }
    if (reply.status !== 206 || from === 0) throw statusError(this.context, request.url, reply);
    const served = parseContentRange(headers["content-range"]);
    if (!served || served.start > from) {
      throw new NetworkError(`${publicUrl(request.url)} sent another range than was asked for`, {
        hint: "try again",
      });
    }
    [file.total, file.seamless] = [served.total, false];
    return served.start;
  }

  /** The failure of a try, marked as transient if, given what went before, another is worth making. */
  private judge(failure: NetworkError | undefined): NetworkError {
    const { message, details } =
      failure ??
      new NetworkError(`${publicUrl(this.request.url)} sent less than it announced`, {
        hint: "try again later",
        transient: true,
      });
    // A server that was sending a moment ago and cannot be reached now is restarting, or our link is down.
    const dropped = this.advanced && /^E[A-Z_]+$/.test(systemCode(details.cause) ?? "");
    const transient = (details.transient || dropped) && (this.advanced || !this.options.impatient);
    return new NetworkError(message, { ...details, transient });
  }
}

/** Servers turn ranges down in every way, so most failures of one are worth a request for the whole. */
function mayBeAboutRange({ details }: NetworkError): boolean {
  return details.status !== 429 && details.retryAfterMs === undefined;
}

function tooLarge(url: URL, limit: number): ClydeError {
  return new ClydeError("limit", `${publicUrl(url)} is over the limit of ${limit} bytes`, {
    hint: "if you trust the package, raise CLYDE_MAX_UNPACKED_SIZE",
  });
}
