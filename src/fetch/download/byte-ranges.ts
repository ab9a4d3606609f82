/** `end` is exclusive. */
export type ByteRange = readonly [start: number, end: number];

/** Adds a range to a sorted list of ranges that do not touch, and keeps it so. */
export function withRange(ranges: readonly ByteRange[], [start, end]: ByteRange): ByteRange[] {
  if (start >= end) return [...ranges];
  const touching = ranges.filter(([from, to]) => from <= end && to >= start);
  return [
    ...ranges.filter(([, to]) => to < start),
    [Math.min(start, touching[0]?.[0] ?? start), Math.max(end, touching.at(-1)?.[1] ?? end)],
    ...ranges.filter(([from]) => from > end),
  ];
}

/** What the ranges leave out of the first `total` bytes. */
export function gapsIn(ranges: readonly ByteRange[], total: number): ByteRange[] {
  const starts = [0, ...ranges.map(([, end]) => end)];
  return starts
    .map((start, index): ByteRange => [start, Math.min(ranges[index]?.[0] ?? total, total)])
    .filter(([start, end]) => start < end);
}

export function sizeOf(ranges: readonly ByteRange[]): number {
  return ranges.reduce((sum, [start, end]) => sum + end - start, 0);
}

/** Cuts a range into as many equal parts as hold `size` bytes each. */
export function cut([start, end]: ByteRange, size: number): ByteRange[] {
  const count = Math.max(1, Math.floor((end - start) / size));
  const edge = (index: number): number => start + Math.floor(((end - start) * index) / count);
  return Array.from({ length: count }, (_, index) => [edge(index), edge(index + 1)]);
}

/** Reads a Content-Range header. `total` is absent where the server does not know it. */
export function parseContentRange(header = ""): { start: number; total: number | undefined } | undefined {
  const [, start, total] = /^bytes[ =](\d+)-\d+\/(?:(\d+)|\*)$/i.exec(header) ?? [];
  return start ? { start: Number(start), total: total ? Number(total) : undefined } : undefined;
}
