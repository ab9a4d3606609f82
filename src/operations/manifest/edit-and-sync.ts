import { existsSync } from "node:fs";
import type { Context } from "../../context/context.js";
import { type Declaration, declarationOf } from "../../manifest/declaration.js";
import { manifestFromText } from "../../manifest/find-manifest.js";
import { toClydeError } from "../../system/error.js";
import { removeTree } from "../../system/files.js";
import { assertRewritable, rewriteFile } from "../../system/rewrite-file.js";
import { SourceText } from "../../yaml/source-text.js";
import { type ApplyOptions, applyManifest, type SyncOutcome } from "./steps/apply-manifest.js";

export interface EditOutcome extends SyncOutcome {
  /** Whether the manifest's text changed, or in a dry run would. */
  edited: boolean;
}

export interface Edit {
  command: string;
  file: string;
  /** Gives the new text of a valid manifest. */
  apply(text: SourceText, before: Declaration): SourceText;
  /** Throws unless the edited manifest says what was meant. */
  check?(after: Declaration): void;
}

/** Syncs the edited manifest, and saves it only if that succeeds. */
export async function editAndSync(context: Context, edit: Edit, options: ApplyOptions): Promise<EditOutcome> {
  const { command, file } = edit;
  const textNow = (): SourceText => SourceText.read(file, context.settings.max_yaml_size);
  let before!: Declaration;
  let edited = false;
  const read = async (): Promise<Declaration> => {
    const text = textNow();
    before = await declarationOf(context, await manifestFromText(context, file, text.text));
    const newText = edit.apply(text, before).text;
    edited = newText !== text.text;
    if (edited && !options.dryRun) assertRewritable(file);
    const after = { ...before, manifest: await manifestFromText(context, file, newText) };
    edit.check?.(after);
    return after;
  };
  let saved = false;
  const save = (): (() => void) => {
    if (!edited) return () => {};
    const existed = existsSync(file);
    // Edited afresh, since the user may have saved the file during the downloads.
    const text = textNow();
    write(file, edit.apply(text, before));
    saved = true;
    return () => (existed ? write(file, text) : removeTree(file));
  };
  const outcome = await applyManifest(context, { command, read, save, keepsGroups: true }, options);
  return { ...outcome, edited: edited && (saved || outcome.dryRun) };
}

function write(file: string, text: SourceText): void {
  try {
    rewriteFile(file, text.encode());
  } catch (error) {
    throw toClydeError(error).within(`cannot save ${file}`);
  }
}
