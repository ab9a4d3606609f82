import type { Text } from "./output-stream.js";

const GAP = 2;
const INDENT = "  ";

const textOf = (cell: Text | undefined = ""): string => (typeof cell === "string" ? cell : cell.text);

/** The lines of a table. Columns that do not fit the width go below their row, each after its heading. */
export function layOutTable(
  header: readonly string[],
  rows: readonly (readonly Text[])[],
  width: number,
): Text[][] {
  const all = [header.map((text): Text => ({ text, style: "bold" })), ...rows];
  const widths = header.map((_, column) =>
    all.reduce((widest, row) => Math.max(widest, textOf(row[column]).length), 0),
  );
  let used = -GAP;
  const overflow = widths.findIndex((needed, column) => {
    used += GAP + needed;
    return column > 0 && used > width;
  });
  const fitting = overflow < 0 ? header.length : overflow;

  return all.flatMap((row, index) => {
    const last = row.slice(0, fitting).findLastIndex((cell) => textOf(cell) !== "");
    const line = row
      .slice(0, last + 1)
      .flatMap((cell, column) =>
        column === last ? [cell] : [cell, " ".repeat((widths[column] ?? 0) - textOf(cell).length + GAP)],
      );
    const below = (index === 0 ? [] : row.slice(fitting)).flatMap((cell, offset) =>
      textOf(cell) === ""
        ? []
        : wrapped(`${header[fitting + offset]}: ${textOf(cell)}`, width - INDENT.length),
    );
    return [line, ...below.map((text): Text[] => [INDENT, { text, style: "dim" }])];
  });
}

/** At spaces where there are any, and otherwise within a word. */
function wrapped(text: string, width: number): string[] {
  const room = Math.max(width, 10);
  return (text.match(new RegExp(`\\S.{0,${room - 1}}(?=\\s|$)|\\S{${room}}`, "gu")) ?? []).map((line) =>
    line.trimEnd(),
  );
}
