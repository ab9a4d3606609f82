import type { PackOptions } from "../../../authoring/pack/pack.js";
import type { CommandDefinition, JsonFlag } from "../../command.js";
import { PACK_OPTIONS } from "./options.js";
import { reportRelease } from "./report.js";

export const packCommand: CommandDefinition<JsonFlag & PackOptions> = {
  name: "pack",
  summary: "Archive a folder reproducibly, and add it to a package file as a release",
  arguments: "<DIR> <FILE> <VERSION>",
  completes: "files",
  options: PACK_OPTIONS,
  examples: [
    ["clydetools pack out packages/tool.yaml 1.4.0", "for this platform; the file is made if there is none"],
    [
      "clydetools pack out tool.yaml 1.4.0 -a any --base-url https://example.com/tools",
      "a script, to be served there",
    ],
  ],
  async run(invocation) {
    const { pack } = await import("../../../authoring/pack/pack.js");
    const [folder = "", file = "", version = ""] = invocation.words;
    return reportRelease(
      invocation,
      await pack(invocation.context, { folder, file, version }, invocation.options),
    );
  },
};
