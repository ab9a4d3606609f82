import { type ChangeFlags, type CommandDefinition, DRY_RUN_OPTION, JSON_OPTION } from "../../command.js";
import { countOf, formatSize } from "../../output/format.js";

export const cacheCleanCommand: CommandDefinition<ChangeFlags & { all?: boolean }> = {
  name: "clean",
  summary: "Remove the downloads and unpacked tools that nothing uses",
  options: [
    { flags: "--all", summary: "remove those of installed packages too" },
    DRY_RUN_OPTION,
    JSON_OPTION,
  ],
  examples: [
    ["clyde cache clean", "keep only what `repair` and `install --reinstall` would need"],
    ["clyde cache clean --all", "empty the cache; installed tools and projects keep working"],
  ],
  async run({ context, terminal, options }) {
    const { cleanCache } = await import("../../../operations/stores/cache.js");
    const { removed, freed } = await cleanCache(context, options);
    const summary = `${countOf(removed.length, "asset")}, freeing ${formatSize(freed)}`;
    if (options.json) {
      const assets = removed.map(({ sha256, size }) => ({ sha256, size }));
      terminal.json({ dry_run: options.dryRun === true, removed: assets, freed });
    } else if (options.dryRun) terminal.print(`Would remove ${summary}`);
    else terminal.announce(`Removed ${summary}`);
    return 0;
  },
};
