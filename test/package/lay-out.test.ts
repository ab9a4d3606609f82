import { posix } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { AssetTree } from "../../src/package/mapping/asset-tree.js";
import { layOut } from "../../src/package/mapping/lay-out.js";
import { compileMappings, destinationFinder } from "../../src/package/mapping/mapping.js";

const RUNS = { seed: 20261221, numRuns: 1500 };

const pathOf = (parts, maxLength) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength }).map((path) => path.join("/"));
const folder = pathOf(["a", "b", "bin"], 2);
const inFolder = (names) =>
  fc.tuple(fc.option(folder, { nil: "." }), fc.constantFrom(...names)).map((parts) => posix.join(...parts));
const file = inFolder(["f", "g"]);

const fileEntry = (path) => ({ kind: "file", path, mode: 0o6666 });
const isBelow = (path, top) => top === "." || path.startsWith(`${top}/`);
const withParents = (path) => path.split("/").map((_, index, parts) => parts.slice(0, index + 1).join("/"));

function laidOut(entries, files, { strip = 0, symlinks = true } = {}) {
  const asset = new AssetTree(strip);
  for (const entry of entries) asset.add(entry);
  const options = { symlinks, label: "the archive", maxEntries: 2000 };
  return { asset, layout: layOut(asset, compileMappings(files, new Map()), options) };
}

/** The rules of the package format, stated without trees: `[destination, position]` for each file. */
function expectedFiles(paths, files) {
  return Object.entries(files).flatMap(([source, destination]) =>
    paths.flatMap((path, position) => {
      if (isBelow(path, source))
        return [[posix.join(destination || source, posix.relative(source, path)), position]];
      if (path !== source) return [];
      return [
        [destination.endsWith("/") ? destination + posix.basename(path) : destination || path, position],
      ];
    }),
  );
}

/** Up to three mappings of what the paths hold. */
function mappingsOf(paths, destination) {
  const source = fc.constantFrom(".", ...paths.flatMap(withParents));
  return fc.dictionary(source, destination, { minKeys: 1, maxKeys: 3 });
}

test("each file goes where the format says, unless two files claim one place", () => {
  const destination = fc.oneof(
    fc.constant(""),
    file,
    folder,
    folder.map((path) => `${path}/`),
  );
  const cases = fc
    .uniqueArray(file, { minLength: 1, maxLength: 6 })
    .chain((paths) => fc.tuple(fc.constant(paths), mappingsOf(paths, destination)));
  const wrapping = fc.constantFrom("", "./", "top/", "./top/", "x/y/");
  fc.assert(
    fc.property(cases, wrapping, ([paths, files], wrapper) => {
      const run = () =>
        laidOut(
          paths.map((path) => fileEntry(wrapper + path)),
          files,
          { strip: wrapper.split("/").length - 1 },
        );
      const expected = expectedFiles(paths, files);
      const clashes = expected.some(([one, a]) =>
        expected.some(([other, b]) => (one === other && a !== b) || isBelow(one, other)),
      );
      if (clashes) return void expect(run).toThrow("are mapped to");
      const placed = [...run().layout.nodes].filter(([, node]) => node.kind === "file");
      const nodeOf = (path, content) => ({
        kind: "file",
        content,
        mode: isBelow(path, "bin") ? 0o755 : 0o644,
      });
      expect(new Map(placed)).toEqual(
        new Map(expected.map(([path, position]) => [path, nodeOf(path, position)])),
      );
      const findDestination = destinationFinder(compileMappings(files, new Map()));
      const streamed = paths.flatMap((path, position) => (findDestination(path) ? [position] : []));
      expect(new Set(streamed)).toEqual(new Set(expected.map(([, position]) => position)));
    }),
    RUNS,
  );
});

test("a mapping's path either stays inside or is refused", () => {
  const text = fc
    .array(fc.constantFrom("a", ".", "..", "/", "\\", "C:", "\0"), { maxLength: 6 })
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(text, text, (source, destination) => {
      let mapping: object;
      try {
        [mapping] = compileMappings({ [source]: destination }, new Map());
      } catch (error) {
        return void expect(error.code).toBe("unsafe-path");
      }
      for (const path of Object.values(mapping)) {
        expect(`${posix.join("/in", path)}/`).toMatch(/^\/in\//);
        expect(`${posix.win32.join("D:\\in", path)}\\`).toMatch(/^D:\\in\\/);
      }
    }),
    RUNS,
  );
});

test("wherever a link is mapped, it stays inside and gives the content that it gave in the archive", () => {
  const linkPath = inFolder(["l", "m"]);
  const place = fc.oneof(file, file, folder, linkPath);
  const link = fc.oneof(
    {
      weight: 4,
      arbitrary: fc
        .tuple(linkPath, place)
        .map(([path, to]) => [path, posix.relative(posix.dirname(path), to) || "."]),
    },
    fc.tuple(linkPath, pathOf(["..", "a", "l", "m", "f"], 4)),
  );
  const cases = fc
    .tuple(
      fc.uniqueArray(file, { minLength: 4, maxLength: 12 }),
      fc.array(link, { minLength: 1, maxLength: 5 }),
    )
    .chain(([files, links]) => {
      const entries = [
        ...files.map(fileEntry),
        ...links.map(([path, target]) => ({ kind: "symlink", path, target })),
      ];
      return fc.tuple(
        fc.constant(entries),
        mappingsOf(
          entries.map(({ path }) => path),
          fc.oneof(
            fc.constant(""),
            folder.map((path) => `${path}/`),
          ),
        ),
      );
    });
  const contentAt = (tree, path) => tree.nodes.get(tree.resolve(path, { followLast: true }))?.content;
  let linksChecked = 0;
  fc.assert(
    fc.property(cases, fc.boolean(), ([entries, files], symlinks) => {
      let result: ReturnType<typeof laidOut>;
      try {
        result = laidOut(entries, files, { symlinks });
      } catch (error) {
        return void expect(["unsafe-path", "mapping", "limit"]).toContain(error.code);
      }
      const { asset, layout } = result;
      for (const [path, node] of layout.nodes) {
        if (node.kind !== "symlink") continue;
        expect(symlinks).toBe(true);
        expect(`${posix.join("/in", posix.dirname(path), node.target)}/`).toMatch(/^\/in\//);
      }
      for (const [destination, position] of expectedFiles(
        entries.map(({ path }) => path),
        files,
      )) {
        const content = contentAt(asset.tree, entries[position].path);
        if (content === undefined) continue;
        expect(contentAt(layout, destination)).toBe(content);
        if (entries[position].kind === "symlink") linksChecked++;
      }
    }),
    RUNS,
  );
  expect(linksChecked).toBeGreaterThan(200);
});

test("a path that no system takes is refused", () => {
  expect(() => laidOut([fileEntry("a/".repeat(30_000))], {})).toThrow("over 4096 characters");
});
