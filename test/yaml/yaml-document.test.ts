import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../../src/system/text-file.js";
import { YamlDocument } from "../../src/yaml/yaml-document.js";

const read = (text, options) => new YamlDocument(text, "f.yaml", 1000, options);

test.each([
  ["brackets", `a: ${"[".repeat(1e6)}${"]".repeat(1e6)}`],
  ["lists", `a:\n${"- ".repeat(1e6)}`],
])("nested %s are refused before they overflow the stack", (_, text) => {
  expect(() => read(text)).toThrow(/^f\.yaml:\d+:\d+: the YAML is nested too deeply$/);
});

test.each([
  ["a quoted text", `a: "${"a".repeat(16e6)}"`],
  ["a text of short lines", `a: |\n${" a\n".repeat(5e6)}`],
])("%s counts by what it costs to join", (_, text) => {
  expect(() => read(text)).toThrow("too many items");
});

test("aliases are limited by what they add, not only by their number", () => {
  const uses = (size) => `a: &a ${"x".repeat(size)}\nb: [${Array(900).fill("*a")}]`;

  expect(read(uses(3000)).data().b).toHaveLength(900);
  expect(() => read(uses(300_000)).data()).toThrow("bytes through them");
  expect(() => read("a: &a [*a]").data()).toThrow("YAML aliases");
});

test("an alias means the last anchor of its name before it", () => {
  expect(read("a: &x 1\nb: *x\nc: &x {k: 2}\nd: {<<: *x}").data()).toMatchObject({ b: "1", d: { k: "2" } });
  expect(() => read("a: *x\nb: &x 1").data()).toThrow("f.yaml:1:4: unknown alias *x");
});

test("a repeated key is an error, or on request a warning where the last one counts", () => {
  const text = "a: {b: 1, c: 2, b: 3}\nd: {b: 4}";
  const lenient = read(text, { repeatedKeys: "warn" });

  expect(() => read(text)).toThrow("f.yaml:1:17: Map keys must be unique");
  expect(lenient.data()).toEqual({ a: { b: "3", c: "2" }, d: { b: "4" } });
  expect(lenient.warnings).toEqual(['f.yaml:1:17: the key "b" is repeated; the last counts']);
});

test("a second document is refused", () => {
  expect(() => read("a: 1\n---\nb: 2")).toThrow("f.yaml:2:1: a second YAML document");
});

test("every kind of line ending becomes a line feed", () => {
  const texts = fc.array(fc.constantFrom("\r", "\n", "a", "文")).map((parts) => `#!${parts.join("")}`);
  fc.assert(
    fc.property(texts, (text) => {
      expect(decodeText(Buffer.from(text), "f")).toBe(text.replace(/\r*\n|\r/g, "\n"));
    }),
    { seed: 1 },
  );
});
