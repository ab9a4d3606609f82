import type { Context } from "../../context/context.js";
import { type Answer, discard, exchange, readBody } from "../http/exchange.js";
import type { HostConnections } from "../http/host-connections.js";
import { NetworkError } from "../http/network-error.js";
import { TUNING } from "../tuning.js";
import { BatchWriter } from "./batch-writer.js";
import { type ByteRange, cut, gapsIn, parseContentRange, sizeOf } from "./byte-ranges.js";
import type { PartialFile } from "./partial-file.js";

interface Piece {
  start: number;
  end: number;
  /** An `asked` piece still goes to whichever connection first has bytes for it. */
  state: "free" | "asked" | "taken";
}

/**
 * Fills the gaps of a file from an answer that is under way, helped by ranged requests on spare connections.
 * The first answer flows on through every piece that no other has taken, so a server that ignores, refuses
 * or never answers a range costs nothing.
 */
export class Pieces {
  /** The server would not serve a piece. */
  refused = false;

  private readonly pieces: Piece[];
  private readonly over = new AbortController();
  private readonly limits: Pick<Context, "settings" | "signal">;
  private failure: unknown;

  /** `size` is that of the whole asset or, where that is unknown, the most that it may be. */
  constructor(
    private readonly context: Context,
    private readonly file: PartialFile,
    private readonly size: number,
    private readonly connections: HostConnections | undefined,
  ) {
    const gaps = gapsIn(file.ranges, size);
    const share = Math.floor(sizeOf(gaps) / TUNING.connectionsPerAsset);
    const pieceSize = Math.min(Math.max(share, TUNING.minPieceBytes), TUNING.maxPieceBytes);
    const ranges: ByteRange[] = connections ? gaps.flatMap((gap) => cut(gap, pieceSize)) : gaps;
    this.pieces = ranges.map(([start, end]) => ({ start, end, state: "free" }));
    this.limits = { settings: context.settings, signal: this.over.signal };
  }

  /** `first` has its body from byte `start`, at or before the first gap. Gaps may remain afterwards. */
  async fill(first: Answer, start: number): Promise<void> {
    const { signal } = this.context;
    const interrupt = (): void => this.over.abort();
    signal?.addEventListener("abort", interrupt);
    if (signal?.aborted) interrupt();

    const unneeded = new AbortController();
    const helpers = this.pieces
      .slice(1, TUNING.connectionsPerAsset)
      .map(() => this.connections?.withSpare(this.size, unneeded.signal, () => this.fetchFreePieces(first)));
    if (await this.attempt(() => this.pour(first, start, this.pieces[0]))) await this.fetchFreePieces(first);
    unneeded.abort();
    this.stopIfWhole();
    await Promise.all(helpers);

    signal?.removeEventListener("abort", interrupt);
    signal?.throwIfAborted();
    if (this.failure !== undefined && this.file.front < this.size) throw this.failure;
  }

  private async fetchFreePieces({ hop }: Answer): Promise<void> {
    while (this.connections && !this.refused && !this.over.signal.aborted) {
      const piece = this.pieces.find(({ state }) => state === "free");
      if (!piece) return;
      piece.state = "asked";
      const range = `bytes=${piece.start}-${piece.end - 1}`;
      const headers = { ...hop.headers, range };
      const answer = await exchange(this.limits, { ...hop, headers }).catch(() => undefined);
      const served =
        answer?.status === 206 ? parseContentRange(answer.message.headers["content-range"]) : undefined;
      if (served?.start !== piece.start || served.total !== this.size) this.refused = true;
      if (answer && !this.refused && piece.state === "asked") {
        this.file.seamless = false;
        if (!(await this.attempt(() => this.pour(answer, piece.start, piece)))) return;
      } else if (answer) discard(answer);
    }
  }

  private async pour(answer: Answer, start: number, firstPiece: Piece | undefined): Promise<void> {
    if (!firstPiece) return discard(answer);
    let piece: Piece | undefined = firstPiece;
    let position = start;
    piece.state = "taken";
    const writer = new BatchWriter(this.file, piece.start);
    const take = (chunk: Buffer): boolean => {
      const from = position;
      position += chunk.length;
      while (piece) {
        const { start, end } = piece;
        if (position > start) writer.add(chunk.subarray(Math.max(start - from, 0), end - from));
        if (position === end) {
          writer.flush();
          // An answer that ends here has done so by then, and keeps its connection.
          setImmediate(() => this.stopIfWhole());
        }
        if (position <= end) return true;
        piece = this.pieces.find((next) => next.start === end && next.state !== "taken");
        if (piece) piece.state = "taken";
      }
      return false;
    };
    try {
      await readBody(this.limits, answer, take);
    } finally {
      writer.flush();
      this.stopIfWhole();
    }
  }

  private stopIfWhole(): void {
    if (this.file.front >= this.size) this.over.abort();
  }

  /** Tells whether it succeeded. A failed connection leaves the others running; a failed disk stops them all. */
  private async attempt(work: () => Promise<void>): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      if (this.over.signal.aborted) return false;
      this.failure = error;
      if (!(error instanceof NetworkError)) this.over.abort();
      return false;
    }
  }
}
