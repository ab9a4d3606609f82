import type { CheckResult } from "../../../authoring/check/check.js";
import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { countOf } from "../../output/format.js";
import { type TimeoutFlag, timeoutOption, timeoutSecondsOf } from "./options.js";
import { errorJson, shownPath, tally } from "./report.js";

const LABELS = {
  passed: { text: "Passed", style: "green" },
  skipped: { text: "Skipped", style: "yellow" },
  failed: { text: "Failed", style: "red" },
} as const;

export const checkCommand: CommandDefinition<JsonFlag & TimeoutFlag & { platform?: string[] }> = {
  name: "check",
  summary: "Install each package's newest release in a throw-away home, and run its tests",
  arguments: "<FILE|STORE...>",
  completes: "files",
  options: [
    {
      flags: "-p, --platform <ARCH-OS>",
      summary:
        "verify this platform's mapping, or every one's with `all`; another machine's programs are not run",
      repeatable: true,
    },
    timeoutOption("each test"),
    JSON_OPTION,
  ],
  examples: [
    ["clydetools check packages/fd.yaml", "install it here and run its tests"],
    ["clydetools check --platform x86_64-windows packages/fd.yaml", "try the mapping on the Windows asset"],
  ],
  async run({ context, terminal, words, options }) {
    const { check } = await import("../../../authoring/check/check.js");
    const results = await check(context, words, {
      platforms: options.platform,
      timeoutSeconds: timeoutSecondsOf(options),
      onResult(result) {
        if (!options.json)
          terminal.announce(LABELS[result.status], ` ${shownPath(context, result.file)}`, detailsOf(result));
        if (result.error) terminal.error(result.error.within(shownPath(context, result.file)));
      },
    });
    if (options.json) {
      terminal.json(
        results.map(({ testsRun, error, ...rest }) => ({
          ...rest,
          tests_run: testsRun,
          error: errorJson(error),
        })),
      );
    } else terminal.announce(tally(results, { passed: "passed", skipped: "skipped", failed: "failed" }));
    return results.some(({ error }) => error) ? 1 : 0;
  },
};

function detailsOf({ status, version, platform, testsRun }: CheckResult): string {
  if (platform === null) return "";
  if (status === "skipped") return `: ${version} has no asset for ${platform}`;
  const subject = `: ${version ?? "its dependencies"} on ${platform}`;
  if (status === "failed") return subject;
  return `${subject}, ${testsRun === null ? "mapping only" : countOf(testsRun, "test")}`;
}
