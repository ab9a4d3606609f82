import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";

export const exportCommand: CommandDefinition<JsonFlag & { exact?: boolean }> = {
  name: "export",
  summary: "Print a manifest of what is installed",
  options: [
    { flags: "--exact", summary: "require the installed versions, dependencies included" },
    JSON_OPTION,
  ],
  examples: [["clyde export > clyde.config.yaml", "start a manifest from this machine"]],
  async run({ context, terminal, options }) {
    const { exportManifest } = await import("../../../operations/manifest/export.js");
    const { manifestObject, renderManifest } = await import("../../../manifest/render-manifest.js");
    const manifest = exportManifest(context, options);
    if (options.json) terminal.json(manifestObject(manifest));
    else terminal.print(renderManifest(manifest).trimEnd());
    return 0;
  },
};
