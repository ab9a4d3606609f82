import { type ChangeFlags, type CommandDefinition, DRY_RUN_OPTION, JSON_OPTION } from "../../command.js";
import { reportWritten } from "./report.js";

export const initCommand: CommandDefinition<ChangeFlags> = {
  name: "init",
  summary: "Start a project here, importing the tools of mise, asdf and others",
  options: [DRY_RUN_OPTION, JSON_OPTION],
  examples: [["clyde init && clyde sync", "write clyde.config.yaml, and install what it lists"]],
  async run({ context, terminal, options }) {
    const { init } = await import("../../../operations/project/init.js");
    const { entryKey } = await import("../../../manifest/manifest.js");
    const { manifest, tools, variables, leftOut } = await init(context, options);
    const dryRun = options.dryRun === true;
    if (options.json) {
      terminal.json({
        dry_run: dryRun,
        manifest,
        packages: tools.map(({ locator, requirement, file }) => ({
          name: entryKey(locator),
          requirement,
          file,
        })),
        env: variables.map(({ name, value, file }) => ({ name, value, file })),
        left_out: leftOut.map(({ what, reason, file }) => ({ what, reason, file })),
      });
      return 0;
    }
    const verb = { text: dryRun ? "Would import" : "Imported", style: "green" } as const;
    for (const { locator, requirement, file } of tools)
      terminal.announce(verb, ` ${entryKey(locator)} ${requirement} from ${file}`);
    for (const { name, file } of variables) terminal.announce(verb, ` env.${name} from ${file}`);
    for (const { what, reason, file } of leftOut)
      terminal.show({ type: "warning", message: `${file}: left out ${what}: ${reason}` });
    reportWritten(terminal, manifest, dryRun);
    if (!dryRun) terminal.note(`Next, run ${tools.length > 0 ? "`clyde sync`" : "`clyde add NAME`"}`);
    return 0;
  },
};
