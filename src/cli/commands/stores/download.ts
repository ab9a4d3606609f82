import { type CommandDefinition, JSON_OPTION, type JsonFlag, TRUST_FIRST_USE_OPTION } from "../../command.js";
import { reportFailures } from "../../output/outcome.js";

export const downloadCommand: CommandDefinition<JsonFlag & { platform?: string[] }> = {
  name: "download",
  summary: "Put packages and their dependencies in the cache, without installing them",
  arguments: "<NAME[@REQ]...>",
  completes: "packages",
  options: [
    {
      flags: "--platform <ARCH-OS>",
      summary: "download for this platform; may be repeated",
      repeatable: true,
    },
    TRUST_FIRST_USE_OPTION,
    JSON_OPTION,
  ],
  examples: [
    ["clyde download just esbuild", "so that `clyde install --offline just esbuild` works later"],
    ["clyde download just --platform aarch64-macos --json", "the path of the asset for a Mac"],
  ],
  async run({ context, terminal, words, options }) {
    const { download } = await import("../../../operations/stores/download.js");
    const { parsePlatform } = await import("../../../package/platform/platform.js");
    const { parseRequest } = await import("../../../package/request.js");
    const platforms = options.platform && [...new Set(options.platform)].map(parsePlatform);
    const { assets, failures } = await download(context, words.map(parseRequest), platforms);
    if (options.json) terminal.json(assets);
    else {
      for (const { name, version, platform } of assets)
        terminal.announce(
          { text: "Cached", style: "green" },
          " ",
          { text: name, style: "bold" },
          ` ${version} for ${platform}`,
        );
    }
    return reportFailures(terminal, failures);
  },
};
