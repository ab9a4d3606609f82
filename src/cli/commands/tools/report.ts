import { relative } from "node:path";
import type { WrittenRelease } from "../../../authoring/edit/write-release.js";
import type { Context } from "../../../context/context.js";
import type { ClydeError } from "../../../system/error.js";
import type { Invocation, JsonFlag } from "../../command.js";

const VERBS = { added: "Added", replaced: "Replaced", unchanged: "Already has" } as const;

/** The result of each command that writes one release. */
export function reportRelease(
  { context, terminal, options }: Invocation<JsonFlag>,
  release: WrittenRelease,
): number {
  const { file, name, version, assets, archive } = release;
  if (options.json) {
    terminal.json({ file, name, version, ...(archive && { archive }), assets });
    return 0;
  }
  if (archive) terminal.announce({ text: "Packed", style: "green" }, ` ${shownPath(context, archive)}`);
  for (const { action, platform, url } of assets)
    terminal.announce({ text: VERBS[action], style: "green" }, ` ${name} ${version} for ${platform}: ${url}`);
  if (assets.some(({ action }) => action !== "unchanged"))
    terminal.announce(`Wrote ${shownPath(context, file)}`);
  return 0;
}

export function shownPath({ host }: Context, path: string): string {
  const short = relative(host.cwd, path) || ".";
  return short.startsWith("..") ? path : short;
}

export function errorJson(error: ClydeError | undefined): object | null {
  return error ? { code: error.code, message: error.message, hint: error.hint } : null;
}

/** Such as "2 passed, 1 failed". */
export function tally<Status extends string>(
  results: readonly { status: Status }[],
  labels: Readonly<Record<Status, string>>,
): string {
  const counts = Object.entries<string>(labels).map(
    ([status, label]) => [results.filter((result) => result.status === status).length, label] as const,
  );
  const told = counts.filter(([count]) => count > 0).map(([count, label]) => `${count} ${label}`);
  return told.join(", ") || "No packages";
}
