import { sortedByKey } from "../system/order.js";
import type { Asset, FileMap } from "./definition/definition.js";
import type { Predecessor, ProvenanceRule, Signer } from "./provenance.js";

/** Where a package came from, and so where its upgrades come from. */
export type Origin =
  /** `package` is its full name there, if that is not the name that it is installed under. */
  | { kind: "store"; store: string; package?: string }
  | { kind: "file"; path: string }
  /** `family` is the prefix of its tags, in a repository of several products. */
  | { kind: "forge"; project: string; asset?: string; family?: string };

/** A file from a package's `extra_files` folder, carried whole so that no store is needed later. */
export interface ExtraFile {
  path: string;
  mode: number;
  base64: string;
}

/** Everything needed to install one release on one platform. The database and the lock save these. */
export interface Resolution {
  name: string;
  version: string;
  platform: string;
  origin: Origin;
  /** `null` for a meta package. */
  asset: Asset | null;
  /** Still to be verified. Verifying turns this and `predecessor` into `signers`. */
  provenance?: ProvenanceRule[] | undefined;
  predecessor?: Predecessor | undefined;
  signers?: Signer[] | undefined;
  strip: number;
  files: FileMap;
  infer?: number;
  extraFiles: FileMap;
  extraContent: ExtraFile[];
  depends: Record<string, string>;
  provides?: string[] | undefined;
  replaces?: string[] | undefined;
  env?: Record<string, string> | undefined;
  postInstall: string[];
  license?: string;
  message?: string;
}

/** Equal for two resolutions that put the same files in a prefix. */
export function recipeOf(resolution: Resolution): string {
  const { version, asset, strip, files, infer, extraFiles, extraContent } = resolution;
  const maps = [files, extraFiles].map((map) => sortedByKey(Object.entries(map)));
  const extras = extraContent.map(({ path, mode, base64 }) => [path, mode, base64]);
  const variables = resolution.env ? [sortedByKey(Object.entries(resolution.env))] : [];
  return fingerprint(JSON.stringify([version, asset?.sha256, strip, infer, maps, extras, ...variables]));
}

/** Two FNV-1a passes. It only has to notice a change, and loading node:crypto would slow a no-op command. */
function fingerprint(text: string): string {
  let [low, high] = [0x811c9dc5, 0x01234567];
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ text.charCodeAt(index) ^ (low >>> 15), 0x01000193);
  }
  return [low, high].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}

/** Forges ignore case in names. */
export function isSameProject(origin: Origin, project: string): boolean {
  const plain = (text: string): string => text.toLowerCase().replace(/(\.git)?\/?$/, "");
  return origin.kind === "forge" && plain(origin.project) === plain(project);
}

/** Whether a package from `origin` will do for one who asks for `source`, which may leave a forge's asset or a full name open. */
export function comesFrom(origin: Origin, source: Origin): boolean {
  if (origin.kind === "forge" && source.kind === "forge")
    return isSameProject(origin, source.project) && (source.asset ?? origin.asset) === origin.asset;
  if (origin.kind === "store" && source.kind === "store")
    return origin.store === source.store && (source.package ?? origin.package) === origin.package;
  return origin.kind === "file" && source.kind === "file" && origin.path === source.path;
}

/** Another choice among a forge's assets is another source, and its sha256 differs by right. */
export function isSameSource(a: Origin, b: Origin): boolean {
  const [one, other] = [a, b].map((origin) => (origin.kind === "forge" ? origin.family : undefined));
  return comesFrom(a, b) && comesFrom(b, a) && (one ?? other) === (other ?? one);
}

export function describeOrigin(origin: Origin): string {
  if (origin.kind === "store") return origin.package ? `${origin.store}/${origin.package}` : origin.store;
  return origin.kind === "file" ? origin.path : origin.project;
}
