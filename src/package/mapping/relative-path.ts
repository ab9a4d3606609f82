import { ClydeError } from "../../system/error.js";

// Paths in archives, mappings and the database use "/" on every platform. The root is "".

/** Normalises a path that must stay inside its folder on every platform. */
export function insidePath(path: string, label: string): string {
  const normal = path
    .split("/")
    .filter((part) => part !== "" && part !== ".")
    .join("/");
  if (isAbsolute(path) || isAbsolute(normal) || /(^|[/\\])\.\.($|[/\\])|\0/.test(path))
    throw leavesFolder(`${label} "${path}"`);
  return normal;
}

export function isAbsolute(path: string): boolean {
  return /^([/\\]|[A-Za-z]:[/\\])/.test(path);
}

export function leavesFolder(subject: string): ClydeError {
  return new ClydeError("unsafe-path", `${subject} would leave its folder`, {
    hint: "paths must be relative and stay inside; tell the package's maintainer",
  });
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function baseNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function joinPaths(folder: string, path: string): string {
  return folder && path ? `${folder}/${path}` : folder || path;
}

/** The rest of `path` below `folder`, or `undefined` if it is not below it. */
export function pathBelow(folder: string, path: string): string | undefined {
  if (folder === "") return path;
  return path.startsWith(folder) && path[folder.length] === "/" ? path.slice(folder.length + 1) : undefined;
}
