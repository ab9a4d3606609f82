import { type CommandDefinition, DRY_RUN_OPTION, JSON_OPTION } from "../../command.js";
import { LOCKED_OPTION, type ManifestFlags, RESOLVING_OPTIONS } from "./options.js";
import { differs, reportSync } from "./report.js";

interface SyncFlags extends ManifestFlags {
  group?: string[];
  prune?: boolean;
  locked?: boolean;
  check?: boolean;
  from?: string;
}

export const syncCommand: CommandDefinition<SyncFlags> = {
  name: "sync",
  summary: "Make the prefix, or a project's tools, match the manifest",
  options: [
    { flags: "-g, --group <GROUP>", summary: "also install this group", repeatable: true },
    { flags: "--prune", summary: "also remove what was installed by hand" },
    LOCKED_OPTION,
    { flags: "--check", summary: "change nothing, and exit 1 if anything would change" },
    { flags: "--from <BUNDLE>", summary: "install from a bundle, with no network and no git" },
    ...RESOLVING_OPTIONS,
    DRY_RUN_OPTION,
    JSON_OPTION,
  ],
  examples: [
    ["clyde sync", "install what the nearest manifest lists, and write clyde.lock"],
    ["clyde sync --locked --group k8s", "exactly what the lock says, with one group"],
    ["clyde sync --from tools.tar", "from the output of `clyde bundle`"],
  ],
  async run({ context, terminal, options }) {
    const { sync } = await import("../../../operations/manifest/sync.js");
    const outcome = await sync(context, {
      ...options,
      groups: options.group,
      dryRun: options.dryRun || options.check,
    });
    return reportSync(terminal, outcome, options) || Number(options.check === true && differs(outcome));
  },
};
