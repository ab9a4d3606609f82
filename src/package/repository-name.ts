/** The name that a repository gives its package: `tool` for `github:Acme/Tool.git`. */
export function repositoryNameOf(project: string): string {
  return project
    .toLowerCase()
    .replace(/(\.git)?\/?$/, "")
    .replace(/^.*\//, "")
    .replace(/^[.+-]+/, "");
}
