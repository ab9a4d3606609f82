import * as v from "valibot";
import { SHA256_PATTERN } from "../../package/definition/definition.js";
import { NAME_PATTERN, VARIABLE_PATTERN } from "../../package/definition/name.js";
import { SIGNER_KINDS } from "../../package/provenance.js";
import { normaliseRequirement } from "../../package/version/requirement.js";
import { VERSION_PATTERN } from "../../package/version/version.js";
import { ClydeError, messageOf } from "../../system/error.js";
import { LOCKFILE_FORMAT, type LockedPackage } from "./lockfile.js";

const name = v.pipe(v.string(), v.regex(NAME_PATTERN));
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const requirement = v.pipe(v.string(), v.check(isRequirement));
const fileMap = v.optional(v.record(v.string(), v.string()));

const signer = v.object({
  kind: v.picklist(SIGNER_KINDS),
  identity: v.string(),
  issuer: v.optional(v.string()),
  repository: v.optional(v.string()),
});

const release = v.object({
  version: v.pipe(v.string(), v.regex(VERSION_PATTERN)),
  assets: v.record(
    v.string(),
    v.object({
      url: v.string(),
      sha256: v.pipe(v.string(), v.regex(SHA256_PATTERN)),
      name: v.optional(v.string()),
      signers: v.optional(v.array(signer)),
    }),
  ),
  installs: v.record(
    v.string(),
    v.object({
      strip: v.optional(count),
      files: fileMap,
      extra_files: fileMap,
      infer: v.optional(count),
      infer_revision: v.optional(count),
    }),
  ),
});

const lockedPackage = v.object({
  source: v.union([
    v.strictObject({ store: name, package: v.optional(v.string()) }),
    v.strictObject({ file: v.string() }),
    v.strictObject({ forge: v.string(), asset: v.optional(v.string()), family: v.optional(v.string()) }),
  ]),
  listed_as: v.optional(v.array(v.string())),
  env: v.optional(v.record(v.pipe(v.string(), v.regex(VARIABLE_PATTERN)), v.string())),
  by_name: v.optional(v.boolean()),
  releases: v.array(release),
  provides: v.optional(v.array(name)),
  replaces: v.optional(v.array(name)),
  depends: v.optional(v.record(name, requirement)),
  extra_files: v.optional(v.record(v.string(), v.object({ executable: v.boolean(), base64: v.string() }))),
  post_install: v.optional(v.array(v.string())),
  license: v.optional(v.string()),
  message: v.optional(v.string()),
});

const lockSchema = v.object({
  format: v.picklist([1, LOCKFILE_FORMAT]),
  packages: v.record(name, lockedPackage),
});

export function parseLockfile(text: string, file: string): [string, LockedPackage][] {
  const hint = `restore it from version control, or delete ${file} and run \`clyde lock\` to regenerate it`;
  const marker = text.split("\n").findIndex((line) => /^(<{7}|={7}|>{7})/.test(line));
  if (marker >= 0) {
    throw new ClydeError("invalid-file", `${file}:${marker + 1}: the lock has merge-conflict markers`, {
      hint: "keep one side (`git checkout --ours clyde.lock`) or delete the file, then run `clyde lock` to regenerate it",
    });
  }
  let data: { format?: unknown; packages: Record<string, LockedPackage> };
  try {
    data = JSON.parse(text) ?? {};
  } catch (cause) {
    throw new ClydeError("invalid-file", `the lock ${file} is not JSON: ${messageOf(cause)}`, {
      hint,
      cause,
    });
  }
  if (typeof data.format === "number" && data.format > LOCKFILE_FORMAT) {
    const message = `the lock ${file} has format ${data.format}, newer than this clyde reads (${LOCKFILE_FORMAT})`;
    throw new ClydeError("newer-format", message, { hint: "use a newer clyde; the file was left untouched" });
  }
  const [issue] = v.safeParse(lockSchema, data).issues ?? [];
  if (issue) {
    const problem = `${v.getDotPath(issue) ?? "its content"} is ${issue.input === undefined ? "missing" : "not valid"}`;
    throw new ClydeError("invalid-file", `the lock ${file} is damaged: ${problem}`, { hint });
  }
  // Not the schema's output, which would lack a file named "constructor" or "prototype".
  return Object.entries(data.packages);
}

function isRequirement(text: string): boolean {
  try {
    return Boolean(normaliseRequirement(text));
  } catch {
    return false;
  }
}
