import * as v from "valibot";
import { type Recipe, recipeSchema } from "../../package/definition/build-schema.js";
import type { YamlDocument } from "../../yaml/yaml-document.js";

export function readRecipe(yaml: YamlDocument): Recipe {
  const hint = "docs/reference/clydetools.md describes the build section";
  return yaml.validated(v.object({ build: recipeSchema }), hint).build;
}
