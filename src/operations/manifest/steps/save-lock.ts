import type { Context } from "../../../context/context.js";
import { type Declaration, saveLockfile } from "../../../manifest/declaration.js";
import { isReadOnly, messageOf, toClydeError } from "../../../system/error.js";
import type { LockReport, UpdatedLock } from "./update-lock.js";

/** A manifest in a read-only place still installs. */
export function saveLockIfAllowed(
  context: Context,
  declaration: Declaration,
  { lock }: UpdatedLock,
): Declaration {
  try {
    return saveLockfile(declaration, lock);
  } catch (error) {
    if (!isReadOnly(error)) throw toClydeError(error).within(`cannot save ${declaration.lockfilePath}`);
    context.report({ type: "warning", message: `the versions are not locked: ${messageOf(error)}` });
    return declaration;
  }
}

/** A lock that was not saved did not change. */
export function lockReportOf(
  { lock }: Declaration,
  updated: UpdatedLock,
  dryRun: boolean | undefined,
): LockReport {
  return dryRun || lock === updated.lock
    ? updated.report
    : { ...updated.report, changed: false, changes: [] };
}
