import type { Context } from "../../context/context.js";
import { type Declaration, declarationOf } from "../../manifest/declaration.js";
import type { Manifest } from "../../manifest/manifest.js";
import { requireManifest } from "../manifest/manifest-context.js";
import { applyProject } from "./apply-project.js";

/** The sync with which `exec` begins in a project. It keeps the groups that were last chosen. */
export async function catchUp(
  context: Context,
  { foundAt }: Manifest,
  locked: boolean | undefined,
): Promise<void> {
  const read = async (): Promise<Declaration> =>
    declarationOf(context, await requireManifest(context, foundAt));
  const { failures, lock } = await applyProject(
    context,
    { command: "exec", read, keepsGroups: true },
    { locked },
  );
  if (failures[0]) throw failures[0].error;
  if (lock.changed) context.report({ type: "notice", message: `Wrote ${lock.file}` });
}
