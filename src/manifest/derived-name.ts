/** Names what is derived from a path. Two paths may share a name, so its key must tell them apart. */
export function derivedName(kind: string, path: string): string {
  return `manifests/${kind}-${path.slice(-100).replace(/\W/g, "_")}`;
}
