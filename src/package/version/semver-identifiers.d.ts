// @types/semver describes this module under a path that does not exist.
declare module "semver/internal/identifiers.js" {
  export function compareIdentifiers(a: string, b: string): number;
}
