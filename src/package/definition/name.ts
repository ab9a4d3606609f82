import { ClydeError } from "../../system/error.js";

/** Names of packages and stores become file names, so they are plain. */
export const NAME_PATTERN: RegExp = /^[A-Za-z0-9_][A-Za-z0-9._+-]{0,127}$/;
export const NAME_RULE = "letters, digits and . _ + -, starting with a letter or digit";

/** Of an environment variable, as every shell spells one. */
export const VARIABLE_PATTERN: RegExp = /^[A-Za-z_][A-Za-z0-9_]*$/;

export function checkName(name: string, kind: "package" | "store"): string {
  if (NAME_PATTERN.test(name)) return name;
  throw new ClydeError("unsafe-path", `"${name}" is not a ${kind} name`, {
    hint: `a name has ${NAME_RULE}${kind === "package" ? "; the path of a package file ends in .yaml" : ""}`,
  });
}
