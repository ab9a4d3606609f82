import fc from "fast-check";
import { expect, test } from "vitest";
import { layOutTable } from "../../src/cli/output/table.js";

const shown = (...args) => layOutTable(...args).map((line) => line.map((cell) => cell.text ?? cell).join(""));
const HEADER = ["Package", "Installed", "Note"];
const ROWS = [
  ["fd", "9.0.0", "10.2.0 is held back by ^9 in /home/me/dotfiles/clyde.config.yaml"],
  ["ripgrep", "14.1.1", ""],
];

test("a table that fits has one line to a row", () => {
  expect(shown(HEADER, ROWS, Number.POSITIVE_INFINITY)).toEqual([
    "Package  Installed  Note",
    `fd       9.0.0      ${ROWS[0][2]}`,
    "ripgrep  14.1.1",
  ]);
});

test("a column that does not fit goes below its row", () => {
  expect(shown(HEADER, ROWS, 60)).toEqual([
    "Package  Installed",
    "fd       9.0.0",
    "  Note: 10.2.0 is held back by ^9 in",
    "  /home/me/dotfiles/clyde.config.yaml",
    "ripgrep  14.1.1",
  ]);
});

test("any table fits 60 columns, and loses no text", () => {
  const cell = (maxLength) =>
    fc.string({ unit: fc.constantFrom("x", "x", "x", " "), maxLength, size: "max" });
  const count = (lines) => lines.flat().join("").split("x").length;
  const property = fc.property(fc.array(fc.tuple(cell(40), cell(90), cell(200))), (rows) => {
    const lines = shown(HEADER, rows, 60);
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(60);
    expect(count(lines)).toBe(count(rows));
  });
  fc.assert(property, { seed: 16, numRuns: 200 });
});
