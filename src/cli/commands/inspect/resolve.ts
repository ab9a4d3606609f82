import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { reportFailures } from "../../output/outcome.js";

export const resolveCommand: CommandDefinition<JsonFlag & { platform?: string }> = {
  name: "resolve",
  summary: "Show which asset would be installed, without downloading it",
  arguments: "<NAME[@REQ]...>",
  completes: "packages",
  options: [{ flags: "--platform <ARCH-OS>", summary: "resolve for another platform" }, JSON_OPTION],
  examples: [
    ["clyde resolve just --platform aarch64-macos --json", "the URL, sha256 and file map for a Mac"],
  ],
  async run({ context, terminal, words, options }) {
    const { resolve } = await import("../../../operations/inspect/resolve.js");
    const { parsePlatform } = await import("../../../package/platform/platform.js");
    const { parseRequest } = await import("../../../package/request.js");
    const target = options.platform === undefined ? undefined : parsePlatform(options.platform);
    const { resolutions, failures } = await resolve(context, words.map(parseRequest), target);
    if (options.json) terminal.json(resolutions);
    else {
      for (const { name, version, platform, url, sha256, strip, files } of resolutions) {
        terminal.print({ text: `${name} ${version}`, style: "bold" }, ` for ${platform}`);
        if (url)
          terminal.print(`  url:    ${url}\n  sha256: ${sha256 ?? "not published"}\n  strip:  ${strip}`);
        for (const [source, destination] of Object.entries(files))
          terminal.print(`  file:   ${source} -> ${destination || source}`);
      }
    }
    return reportFailures(terminal, failures);
  },
};
