import { formatDuration, formatSize } from "./format.js";

const REDRAW_MS = 100;
const BAR_WIDTH = 20;

export interface TransferProgress {
  received: number;
  total: number | undefined;
  /** A resumed download starts above zero, and those bytes must not count towards the rate. */
  startBytes: number;
  startTime: number;
}

export function progressLine(
  label: string,
  { received, total, startBytes, startTime }: TransferProgress,
  now: number,
): string {
  const rate = Math.max(0, received - startBytes) / Math.max((now - startTime) / 1000, 0.05);
  if (!total) return `${label}  ${formatSize(received)}  ${formatSize(rate)}/s`;
  const filled = Math.round(Math.min(received / total, 1) * BAR_WIDTH);
  const left = rate > 0 ? `  ${formatDuration(Math.max(0, total - received) / rate)} left` : "";
  return `${label} ${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${formatSize(received)}/${formatSize(total)}  ${formatSize(rate)}/s${left}`;
}

/** One live line per download, kept below all other output. */
export class ProgressBars {
  private readonly transfers = new Map<string, TransferProgress>();
  private readonly timer = setInterval(() => this.draw(), REDRAW_MS).unref();
  private linesDrawn = 0;

  constructor(private readonly screen: NodeJS.WriteStream) {}

  update(label: string, received: number, total: number | undefined): void {
    const known = this.transfers.get(label);
    this.transfers.set(label, { startBytes: received, startTime: Date.now(), ...known, received, total });
    if (!known || known.total !== total) this.draw();
  }

  remove(label: string): void {
    this.transfers.delete(label);
    this.draw();
  }

  erase(): void {
    if (this.linesDrawn > 0) this.screen.write(`\r\x1b[${this.linesDrawn}A\x1b[J`);
    this.linesDrawn = 0;
  }

  close(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private draw(): void {
    // A line that wraps or scrolls away could not be erased.
    const shown = [...this.transfers].slice(0, (this.screen.rows || 24) - 1);
    const width = Math.max(0, ...shown.map(([label]) => label.length));
    const lines = shown.map(([label, transfer]) =>
      progressLine(label.padEnd(width), transfer, Date.now()).slice(0, (this.screen.columns || 80) - 1),
    );
    this.erase();
    if (lines.length > 0) this.screen.write(`${lines.join("\n")}\n`);
    this.linesDrawn = lines.length;
  }
}
