import fc from "fast-check";
import { expect, test } from "vitest";
import { withEntries, withoutEntries } from "../../src/manifest/edit-manifest.js";
import { entryKey } from "../../src/manifest/manifest.js";
import { parseManifest } from "../../src/manifest/parse-manifest.js";
import { parseRequest } from "../../src/package/request.js";
import { SourceText } from "../../src/yaml/source-text.js";

const sourceOf = (text) => SourceText.decode(Buffer.from(text), "manifest");
const entriesOf = (text, file) => parseManifest(text, { file, isUserConfig: false, maxAliases: 10 }).entries;
const add = (text, word, file = "m.yaml", group = undefined) =>
  withEntries(sourceOf(text), file, [parseRequest(word)], group)
    .encode()
    .toString();
const drop = (text, name, file = "m.yaml") =>
  withoutEntries(
    sourceOf(text),
    file,
    entriesOf(text, file).filter(({ locator }) => locator.name === name),
  )
    .encode()
    .toString();

test.each([
  ["", "b", 'packages:\n  b: "*"\n'],
  ["# only a comment", "b@1", "# only a comment\npackages:\n  b: ^1\n"],
  ["packages:  # none\nhome: x\n", "b@1", "packages:  # none\n  b: ^1\nhome: x\n"],
  [
    "packages:\n  a:   # why\n\n# next\nhome: x",
    "b@1",
    "packages:\n  a:   # why\n  b: ^1\n\n# next\nhome: x",
  ],
  ["packages:\n  a:   # why\n", "a@1", "packages:\n  a: ^1   # why\n"],
  ["packages:\n- a  # why\n", "b@>=1,<2", 'packages:\n- a  # why\n- "b@>=1, <2"\n'],
  ["home: x\r\npackages:\n  a: 1\r\n# end\n", "b@1", "home: x\r\npackages:\n  a: 1\r\n  b: ^1\r\n# end\n"],
  ["packages: [a@1, c]\n", "a@2", "packages: [a@^2, c]\n"],
  ["packages: {w/a: 1.10}\n", "a", "packages: {w/a: 1.10}\n"],
  [
    "packages:\n  a: {platforms: [linux]} # why\n",
    "w/a@2",
    "packages:\n  w/a: {platforms: [linux], version: ^2} # why\n",
  ],
  ['{\n\t"packages": [\n\t\t"a"\n\t]\n}\n', "b", '{\n\t"packages": [\n\t\t"a",\n\t\t"b"\n\t]\n}\n'],
])("adding to %j touches nothing else", (before, word, after) => {
  expect(add(before, word)).toBe(after);
});

test.each([
  ["packages:\n  # top\n  a: 1 # a's\n  # b's\n  b: 1.10\n", "packages:\n  # top\n  # b's\n  b: 1.10\n"],
  ["packages:\n  a:\n    version: 1\n    platforms:\n      - linux\n# end\n", "packages:\n# end\n"],
  ["packages: [b, a, c] # all\n", "packages: [b, c] # all\n"],
  ["packages: [b, a]\ngroups: {g: {a: 1}}\n", "packages: [b]\ngroups: {g: {}}\n"],
  ["packages: [\n  b, # b's\n  a\n]\n", "packages: [\n  b # b's\n]\n"],
])("dropping from %j touches nothing else", (before, after) => {
  expect(drop(before, "a")).toBe(after);
});

test("a list that comes through an alias is not edited", () => {
  expect(() => add("groups:\n  g: &all [a]\npackages: *all\n", "b")).toThrow(/m.yaml:3:1: .*alias/);
});

test("any run of edits leaves what a model says, in every layout", () => {
  const layouts = [
    ["m.yaml", "# keep\n"],
    ["m.yaml", "---\n# keep\n"],
    ["m.yaml", "packages: ~ # keep\ngroups: {}"],
    ["m.yaml", "packages:\n- z\n\n# keep\ngroups:\n    g:\n        - z\n"],
    ["m.yaml", "packages: [\n  z, # keep\n]\ngroups: {g: }\n"],
    ["m.yaml", "{packages: {z}} # keep\n"],
    ["m.json", ""],
    [
      "package.json",
      '{\n  "name": "keep",\n  "clyde": {\n    "packages": {\n      "z": 1.10\n    }\n  }\n}\n',
    ],
  ];
  const edit = fc.record({
    name: fc.constantFrom("a", "null", "7"),
    requirement: fc.constantFrom("*", "^1.10", ">=1, <2", undefined),
    group: fc.constantFrom("g", undefined),
  });
  const property = fc.property(
    fc.constantFrom(...layouts),
    fc.array(edit, { maxLength: 8 }),
    ([file, start], edits) => {
      const stateOf = (text) =>
        new Map(
          entriesOf(text, file).map((entry) => [
            `${entry.group} ${entryKey(entry.locator)}`,
            entry.requirement,
          ]),
        );
      const model = stateOf(start);
      let text = start;
      for (const { name, requirement, group } of edits) {
        text = requirement ? add(text, `${name}@${requirement}`, file, group) : drop(text, name, file);
        if (requirement) model.set(`${group} ${name}`, requirement);
        else for (const place of ["g", undefined]) model.delete(`${place} ${name}`);
        expect(stateOf(text), text).toEqual(model);
        expect(text.includes("keep")).toBe(start.includes("keep"));
        if (file.endsWith(".json")) JSON.parse(text);
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 300 });
});
