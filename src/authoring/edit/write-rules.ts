import { compareVersions } from "../../package/version/version.js";
import type { InferredRule } from "../infer-rules.js";
import type { PackageEditor } from "./package-editor.js";

/** Adds rules, by platform key, to the `installs` entry that holds for `version`, or to a new one. */
export function writeRules(
  editor: PackageEditor,
  version: string,
  rules: Readonly<Record<string, InferredRule>>,
): void {
  const entry = editor.definition.installs.findLast((other) => compareVersions(other.version, version) <= 0);
  for (const [key, { strip, files, extraFiles, extraContent, commands }] of Object.entries(rules)) {
    // Two platforms may need different launchers of the same name.
    const launchers = Object.entries(extraFiles).map(([source, destination]) => [
      `${key}/${source}`,
      destination,
    ]);
    for (const file of extraContent) editor.addExtraFile({ ...file, path: `${key}/${file.path}` });
    editor.set(["installs", entry?.version ?? version, key], {
      ...(strip > 0 && { strip }),
      files: Object.fromEntries(
        Object.entries(files).map(([source, destination]) => [source, destination || null]),
      ),
      ...(launchers.length > 0 && { extra_files: Object.fromEntries(launchers) }),
      ...(commands[0] && { tests: [`${commands[0]} --version`] }),
    });
  }
}
