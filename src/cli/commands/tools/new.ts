import type { NewOptions } from "../../../authoring/new/upstream.js";
import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { reportRelease } from "./report.js";

export const newCommand: CommandDefinition<JsonFlag & NewOptions> = {
  name: "new",
  summary: "Write a package file from a forge's repository or from asset URLs",
  arguments: "<SOURCE...>",
  options: [
    { flags: "--name <NAME>", summary: "the package's name (default: read from the source)" },
    {
      flags: "--release <VERSION>",
      summary: "the version (default: the forge's latest, or read from the URLs)",
    },
    {
      flags: "-a, --arch-os <PLATFORM>",
      summary: "the platform of the one URL, or of a forge's assets that name none",
    },
    { flags: "--include <REGEX>", summary: "consider only a forge's assets whose name matches" },
    {
      flags: "-o, --output <FILE>",
      summary: "the file to write (default: NAME.yaml, in packages/ if there is one)",
    },
    JSON_OPTION,
  ],
  examples: [
    ["clydetools new github:sharkdp/fd", "from the latest release, for every platform that it has"],
    ["clydetools new https://example.com/tool-1.2.0-linux-x64.tar.gz", "from one asset, or several"],
  ],
  async run(invocation) {
    const { newPackage } = await import("../../../authoring/new/new-package.js");
    return reportRelease(
      invocation,
      await newPackage(invocation.context, invocation.words, invocation.options),
    );
  },
};
