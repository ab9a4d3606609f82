import { existsSync } from "node:fs";
import { join } from "node:path";
import { type HomeLayout, homeLayout } from "../context/home-layout.js";
import type { JsonFormat } from "../system/versioned-json.js";

// An environment is a prefix of hard links to unpacked releases, named after what it holds. It is laid out as a
// home is, so whatever reads a prefix and its records can read an environment.

export const RELEASES_FOLDER = "releases";
/** Written last and removed first, so that its presence says that a release or an environment is whole. */
const SEAL = "sealed.json";

export const ENVIRONMENT_SEAL: JsonFormat<{ releases: string[] }> = {
  label: "environment",
  version: 1,
  isValid: ({ releases }) => Array.isArray(releases),
  remedy: "delete its folder, and run `clyde sync` in the project",
};

export function environmentAt({ environments }: HomeLayout, id: string): HomeLayout {
  return homeLayout(join(environments, id));
}

export function releaseFolder({ environments }: HomeLayout, id: string): string {
  return join(environments, RELEASES_FOLDER, id);
}

export function sealOf(folder: string): string {
  return join(folder, SEAL);
}

export function isBuilt({ root }: HomeLayout): boolean {
  return existsSync(sealOf(root));
}
