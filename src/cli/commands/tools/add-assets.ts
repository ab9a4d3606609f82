import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { reportRelease } from "./report.js";

export const addAssetsCommand: CommandDefinition<JsonFlag & { archOs?: string }> = {
  name: "add-assets",
  aliases: ["add-build"],
  summary: "Download assets, and add them to a release with their checksums",
  arguments: "<FILE> <VERSION> <URL...>",
  completes: "files",
  options: [
    {
      flags: "-a, --arch-os <PLATFORM>",
      summary: "the platform of the one URL (default: read from each name)",
    },
    JSON_OPTION,
  ],
  examples: [
    [
      "clydetools add-assets tool.yaml 1.2.0 https://example.com/tool-{linux,macos}-arm64.zip",
      "two platforms",
    ],
    ["clydetools add-assets tool.yaml 1.2.0 -a any npm:tool@1.2.0", "one asset for every platform"],
  ],
  async run(invocation) {
    const { addAssets } = await import("../../../authoring/add-assets.js");
    const [file = "", version = "", ...urls] = invocation.words;
    return reportRelease(
      invocation,
      await addAssets(invocation.context, { file, version, urls }, invocation.options),
    );
  },
};
