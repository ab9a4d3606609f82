import { describeOrigin } from "../../../package/resolution.js";
import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { formatSize } from "../../output/format.js";
import { reportFailures } from "../../output/outcome.js";
import { contextToRead, PROJECT_OPTION, type ProjectFlag } from "../manifest/options.js";

export const listCommand: CommandDefinition<JsonFlag & ProjectFlag & { size?: boolean }> = {
  name: "list",
  summary: "List installed packages",
  arguments: "[NAME...]",
  completes: "installed",
  options: [
    PROJECT_OPTION,
    JSON_OPTION,
    { flags: "--size", summary: "add installed_size, in bytes, to the JSON" },
  ],
  examples: [
    ["clyde list", "everything installed"],
    ["clyde list just || clyde install just", "exits 1 unless all that are named are installed"],
  ],
  async run({ context, terminal, words, options }) {
    const { list } = await import("../../../operations/inspect/list.js");
    const { packages, failures } = list(await contextToRead(context, options), words);
    if (options.json) {
      terminal.json(
        packages.map(({ name, version, requirement, size }) => ({
          name,
          installed_version: version,
          requested_version: requirement,
          ...(options.size && { installed_size: size }),
        })),
      );
    } else if (packages.length > 0) {
      terminal.table(
        ["Package", "Installed", "Requested", "Size", "From"],
        packages.map(({ name, version, requirement, size, origin }) => [
          name,
          version,
          requirement,
          formatSize(size),
          describeOrigin(origin),
        ]),
      );
    } else if (words.length === 0) terminal.note("Nothing is installed");
    return reportFailures(terminal, failures);
  },
};
