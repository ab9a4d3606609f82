import type { PackOptions } from "../../../authoring/pack/pack.js";
import type { CommandDefinition, JsonFlag } from "../../command.js";
import { PACK_OPTIONS } from "./options.js";
import { reportRelease } from "./report.js";

export const buildCommand: CommandDefinition<JsonFlag & PackOptions> = {
  name: "build",
  summary: "Follow a package file's build section, and pack the result as a release",
  arguments: "<FILE>",
  completes: "files",
  options: PACK_OPTIONS,
  examples: [["clydetools build packages/hello/index.yaml -o ../archives", "compile it for this platform"]],
  async run(invocation) {
    const { build } = await import("../../../authoring/build/build.js");
    const { context, words, options } = invocation;
    return reportRelease(invocation, await build(context, words[0] ?? "", options));
  },
};
