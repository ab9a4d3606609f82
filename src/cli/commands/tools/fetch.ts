import { type ChangeFlags, type CommandDefinition, DRY_RUN_OPTION, JSON_OPTION } from "../../command.js";
import { countOf } from "../../output/format.js";
import { type TimeoutFlag, timeoutOption, timeoutSecondsOf } from "./options.js";
import { errorJson, shownPath, tally } from "./report.js";

export const fetchCommand: CommandDefinition<ChangeFlags & TimeoutFlag> = {
  name: "fetch",
  summary: "Add each package's latest release, from its forge or its fetch.js",
  arguments: "<FILE|STORE...>",
  completes: "files",
  options: [timeoutOption("each fetch.js"), DRY_RUN_OPTION, JSON_OPTION],
  examples: [
    ["clydetools fetch packages/fd.yaml", "one package"],
    ["clydetools fetch . --dry-run", "see which packages of this store have a new release"],
  ],
  async run({ context, terminal, words, options }) {
    const { fetchReleases } = await import("../../../authoring/fetch/fetch-releases.js");
    const added = options.dryRun ? "Would add" : "Added";
    const results = await fetchReleases(context, words, {
      dryRun: options.dryRun,
      timeoutSeconds: timeoutSecondsOf(options),
      onResult({ file, name, status, version, platforms, reason, error }) {
        if (error) terminal.error(error.within(`cannot fetch ${shownPath(context, file)}`));
        else if (options.json) return;
        else if (status === "added")
          terminal.announce(
            { text: added, style: "green" },
            ` ${name} ${version} for ${countOf(platforms.length, "platform")}`,
          );
        else
          terminal.announce(
            status === "current" ? `${name} ${version} is up to date` : `Skipped ${name}: ${reason}`,
          );
      },
    });
    const failed = results.filter(({ error }) => error).map(({ name }) => name);
    if (options.json) terminal.json(results.map((result) => ({ ...result, error: errorJson(result.error) })));
    else {
      const labels = {
        added: options.dryRun ? "to update" : "updated",
        current: "up to date",
        skipped: "skipped",
      };
      terminal.announce(tally(results, { ...labels, failed: `failed (${failed.join(", ")})` }));
    }
    return failed.length > 0 ? 1 : 0;
  },
};
