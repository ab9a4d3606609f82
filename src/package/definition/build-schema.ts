import * as v from "valibot";
import { VERSION_PATTERN } from "../version/version.js";
import { NAME_PATTERN, NAME_RULE } from "./name.js";

const text = (description: string) => v.pipe(v.string(), v.description(description));
const matching = (pattern: RegExp, problem: string, description: string) =>
  v.pipe(v.string(), v.regex(pattern, problem), v.description(description));
const list = (description: string) => v.nullish(v.pipe(v.array(v.string()), v.description(description)));

/** A misspelt key would silently skip a step, so none is allowed. */
const exactly = <Entries extends v.ObjectEntries>(entries: Entries) =>
  v.strictObject(entries, ({ expected }) =>
    expected === "never" ? `is not one of ${Object.keys(entries).join(", ")}` : "must be a mapping",
  );

const into = v.nullish(text("The folder of the source tree that receives it. By default, the top."));

const archiveSource = exactly({
  url: text("An archive or a single file, at any URL that an asset may have."),
  sha256: matching(/^[0-9a-fA-F]{64}$/, "must be 64 hexadecimal digits", "The sha256 of the download."),
  strip: v.nullish(
    v.pipe(
      v.union([v.pipe(v.string(), v.regex(/^\d+$/, "must be a whole number")), v.number()]),
      v.description("How many leading path components to drop. By default, a lone top folder."),
    ),
  ),
  into,
});

const gitSource = exactly({
  git: text("The URL of a git repository."),
  commit: matching(
    /^[0-9a-f]{40}$/,
    "must be a full commit id, 40 hexadecimal digits",
    "The commit to build.",
  ),
  into,
});

export const recipeSchema = exactly({
  version: matching(VERSION_PATTERN, "must be a version such as 1.2.3", "The release that the build makes."),
  sources: v.pipe(
    v.array(v.union([archiveSource, gitSource], "must have url and sha256, or git and commit")),
    v.minLength(1, "must list a source"),
    v.description("What to build from, each pinned by its sha256 or its commit."),
  ),
  patches: list("Patch files beside the package file, applied in order at the top of the source tree."),
  depends: v.nullish(
    v.pipe(
      v.record(
        v.pipe(v.string(), v.regex(NAME_PATTERN, `must have only ${NAME_RULE}`)),
        v.nullable(v.string()),
      ),
      v.description("Packages to put on PATH while building, each with a requirement."),
    ),
  ),
  env: v.nullish(v.pipe(v.record(v.string(), v.string()), v.description("Variables for every step."))),
  steps: exactly({
    build: list("Shell commands that compile."),
    check: list("Shell commands that test what was compiled."),
    install: v.pipe(
      v.array(v.string()),
      v.minLength(1, "must list a command"),
      v.description("Shell commands that put the result below $DESTDIR."),
    ),
  }),
});

export type Recipe = v.InferOutput<typeof recipeSchema>;
export type RecipeSource = Recipe["sources"][number];

/** The `build` section is for packagers. Installing never reads it, so a fault in it must not stop an install. */
export const buildSchema = v.fallback(
  v.optional(v.pipe(recipeSchema, v.description("How `clydetools build` makes a release from source."))),
  undefined,
);
