import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { countOf, formatSize } from "../../output/format.js";

export const cacheListCommand: CommandDefinition<JsonFlag> = {
  name: "list",
  summary: "List the assets in the cache",
  options: [JSON_OPTION],
  examples: [["clyde cache list --json", "each asset's sha256, size, path and users"]],
  async run({ context, terminal, options }) {
    const { listCache } = await import("../../../operations/stores/cache.js");
    const assets = listCache(context);
    if (options.json) {
      terminal.json(
        assets.map(({ sha256, size, path, usedBy }) => ({ sha256, size, path, used_by: usedBy })),
      );
    } else if (assets.length === 0) terminal.note("The cache is empty");
    else {
      terminal.table(
        ["SHA-256", "Size", "Used by"],
        assets.map(({ sha256, size, usedBy }) => [
          sha256,
          formatSize(size),
          usedBy.map(({ name, version }) => `${name} ${version}`).join(", "),
        ]),
      );
      const total = assets.reduce((sum, { size }) => sum + size, 0);
      terminal.note(`${countOf(assets.length, "asset")}, ${formatSize(total)}, in ${context.home.cache}`);
    }
    return 0;
  },
};
