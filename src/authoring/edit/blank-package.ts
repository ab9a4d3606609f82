import type { Context } from "../../context/context.js";
import { checkName } from "../../package/definition/name.js";
import { ClydeError } from "../../system/error.js";
import { YamlWriter } from "../../yaml/render-yaml.js";
import { PackageEditor } from "./package-editor.js";

export interface PackageHeading {
  name: string;
  description?: string | undefined;
  homepage?: string | undefined;
  repository?: string | undefined;
  license?: string | undefined;
}

/** A package file with no release yet. `tail` is YAML text for its end. */
export function blankPackage(
  context: Context,
  file: string,
  heading: PackageHeading,
  tail = "",
): PackageEditor {
  if (!file.endsWith(".yaml"))
    throw new ClydeError("usage", `${file} cannot be a package file`, {
      hint: "give a name that ends in .yaml",
    });
  const { name, description = "", homepage = "", repository, license } = heading;
  const fields = {
    name: checkName(name, "package"),
    description: description.trim().replace(/\s+/g, " "),
    homepage,
    ...(repository && { repository }),
    ...(license && { license }),
  };
  return PackageEditor.create(
    context,
    file,
    `${new YamlWriter().block(fields, "")}\nreleases:\ninstalls:\n${tail}`,
  );
}
