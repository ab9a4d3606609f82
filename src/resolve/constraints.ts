import { isMetaPackage, type PackageDefinition } from "../package/definition/definition.js";
import { ANY_VERSION, satisfies } from "../package/version/requirement.js";
import { ClydeError } from "../system/error.js";

export interface Constraint {
  requirement: string;
  /** Who sets it, with a verb: "app needs", "you ask for". */
  from: string;
}

/** `*` beside another requirement adds nothing, and would rule out a pre-release that the other names. */
export function requirementsOf(constraints: readonly Constraint[]): string[] {
  const narrow = constraints.map(({ requirement }) => requirement).filter((text) => text !== ANY_VERSION);
  return narrow.length > 0 ? narrow : [ANY_VERSION];
}

export function suits(version: string, constraints: readonly Constraint[]): boolean {
  return requirementsOf(constraints).every((requirement) => satisfies(version, requirement));
}

/** Throws if no release meets all the constraints. */
export function refuseClash(definition: PackageDefinition, constraints: readonly Constraint[]): void {
  const { name, releases } = definition;
  if (isMetaPackage(definition) || releases.some(({ version }) => suits(version, constraints))) return;
  const sides = constraints.filter(({ requirement }) => requirement !== ANY_VERSION);
  if (sides.length === 0) return;
  const listed = sides.map(({ from, requirement }) => `${from} ${requirement}`).join(", and ");
  throw new ClydeError("dependency", `no release of ${name} suits: ${listed}`, {
    hint: `loosen one of the requirements; \`clyde show ${name}\` lists the versions`,
  });
}

/** `path` leads to `name` by dependencies. */
export function refuseCycle(name: string, path: readonly string[]): void {
  if (!path.includes(name)) return;
  const cycle = [...path.slice(path.indexOf(name)), name].join(" -> ");
  throw new ClydeError("dependency", `dependencies form a cycle: ${cycle}`, {
    hint: "remove one of those `depends` entries",
  });
}

export function refuseRustClyde(name: string): void {
  if (name !== "clyde") return;
  const message =
    "the clyde package is the Rust program, which would replace this one and cannot read its database";
  throw new ClydeError("conflict", message, {
    hint: "to update this program, run `clyde setup` from a newer version",
  });
}
