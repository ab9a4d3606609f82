import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Context } from "../../context/context.js";
import type { PackageDefinition } from "../../package/definition/definition.js";
import { definitionOf } from "../../package/definition/parse-package.js";
import type { ExtraFile } from "../../package/resolution.js";
import { compareVersions, VERSION_PATTERN } from "../../package/version/version.js";
import { ClydeError } from "../../system/error.js";
import { unlessMissing, writeAtomically } from "../../system/files.js";
import { compareText } from "../../system/order.js";
import { rewriteFile } from "../../system/rewrite-file.js";
import { isObject } from "../../system/versioned-json.js";
import { isMapping, type YamlValue } from "../../yaml/render-yaml.js";
import { SourceText } from "../../yaml/source-text.js";
import type { YamlDocument } from "../../yaml/yaml-document.js";
import type { EditorStyle } from "../../yaml/yaml-editor.js";
import { YamlEditor } from "../../yaml/yaml-editor.js";
import { readPackageText } from "../package-files.js";

const order: EditorStyle["order"] = (path) => {
  // Sections have no order, so a new one goes last.
  if (path.length === 0) return () => 0;
  const isVersion = (key: string): boolean => VERSION_PATTERN.test(key);
  return (a, b) => (isVersion(a) && isVersion(b) ? compareVersions(a, b) : compareText(a, b));
};

/** A package file being changed in memory. Nothing reaches the disk before `save`. */
export class PackageEditor {
  definition: PackageDefinition;
  private readonly editor: YamlEditor;
  private readonly extraFiles = new Map<string, ExtraFile>();

  private constructor(
    { settings }: Context,
    readonly file: string,
    content: Buffer,
    /** What the disk held; `undefined` for a new file. */
    private readonly original: Buffer | undefined,
  ) {
    this.editor = new YamlEditor(SourceText.decode(content, file), file, settings.max_yaml_aliases, {
      order,
    });
    this.definition = definitionOf(this.yaml);
  }

  get yaml(): YamlDocument {
    return this.editor.yaml;
  }

  static open(context: Context, file: string): PackageEditor {
    readPackageText(context, file);
    const content = readFileSync(file);
    return new PackageEditor(context, file, content, content);
  }

  static create(context: Context, file: string, text: string): PackageEditor {
    return new PackageEditor(context, file, Buffer.from(text), undefined);
  }

  /** The result is read back, and refused unless that one value is all that changed. */
  set(path: readonly string[], value: YamlValue): void {
    const expected = withValue(this.yaml.data(), path, value);
    this.editor.set(path, value);
    if (!isDeepStrictEqual(this.yaml.data(), expected)) {
      const hint = "write out in full what YAML anchors or merge keys share there, then try again";
      throw this.yaml.errorAt(path, "cannot change without changing other entries", hint);
    }
    this.definition = definitionOf(this.yaml);
  }

  /** A file for the `extra_files` folder, to be written along. */
  addExtraFile(extra: ExtraFile): void {
    const path = join(dirname(this.file), "extra_files", extra.path);
    const present = unlessMissing(() => readFileSync(path, "base64"));
    if (present !== undefined && present !== extra.base64)
      throw new ClydeError("conflict", `${path} exists, with other content`, {
        hint: "move it out of the way",
      });
    this.extraFiles.set(path, extra);
  }

  save(): void {
    const content = this.editor.source.encode();
    if (this.original?.equals(content)) return;
    const onDisk = unlessMissing(() => readFileSync(this.file));
    if (!isDeepStrictEqual(onDisk, this.original)) {
      throw new ClydeError("conflict", `${this.file} changed while the command ran`, {
        hint: "it was left as it is; run the command again",
      });
    }
    for (const [path, { base64, mode }] of this.extraFiles)
      writeAtomically(path, Buffer.from(base64, "base64"), { mode });
    rewriteFile(this.file, content);
  }
}

function withValue(data: unknown, [key, ...rest]: readonly string[], value: YamlValue): unknown {
  if (key === undefined) return asRead(value);
  const mapping = isObject(data) ? data : {};
  return { ...mapping, [key]: withValue(mapping[key], rest, value) };
}

/** `YamlDocument` reads every scalar as text. */
function asRead(value: YamlValue): unknown {
  if (!isMapping(value)) return typeof value === "number" ? String(value) : value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asRead(item)]));
}
