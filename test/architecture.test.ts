import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "./support/scratch.js";

/** Top first. docs/concepts/architecture.md explains each. */
const LAYERS = [
  "loader",
  "cli",
  "index",
  "library",
  "operations",
  "authoring",
  "pipeline",
  "resolve",
  "prefix",
  "environment",
  "shell",
  "sources",
  "manifest",
  "provenance",
  "fetch",
  "archive",
  "context",
  "package",
  "yaml",
  "system",
];

const READ_THE_HOST = /^context\/(host|user-folders|without-home)\.ts$/;

const layerOf = (path) => LAYERS.indexOf(path.split(/[/.]/)[0]);
const sources = readdirSync(join(PROJECT_ROOT, "src"), { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => ({
    path: path.replaceAll("\\", "/"),
    text: readFileSync(join(PROJECT_ROOT, "src", path), "utf8"),
  }));

test("imports run one way", () => {
  const upward = sources.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from |import\()\s*"(\.[^"]+)"/g)]
      .map(([, specifier]) => posix.join(posix.dirname(path), specifier))
      .filter((target) => layerOf(target) < layerOf(path))
      .map((target) => `${path} imports ${target}`),
  );

  expect(sources.filter(({ path }) => layerOf(path) < 0).map(({ path }) => path)).toEqual([]);
  expect(upward).toEqual([]);
});

test("only the command line prints, exits or reads the process's environment", () => {
  const below = sources.filter(({ path }) => layerOf(path) > layerOf("cli") && !READ_THE_HOST.test(path));

  expect(
    below
      .filter(({ text }) => /\bprocess\.(env|exit|stdout|stderr)\b|^\s*console\./m.test(text))
      .map(({ path }) => path),
  ).toEqual([]);
});

test("no two exported types share a name", () => {
  const names = sources.flatMap(({ text }) =>
    [...text.matchAll(/^export (?:interface|type|class) (\w+)/gm)].map(([, name]) => name),
  );

  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual([]);
});
