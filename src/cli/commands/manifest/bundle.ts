import { parsePlatform } from "../../../package/platform/platform.js";
import { ClydeError } from "../../../system/error.js";
import { type CommandDefinition, JSON_OPTION } from "../../command.js";
import { countOf, formatSize } from "../../output/format.js";
import { LOCKED_OPTION, type ManifestFlags, RESOLVING_OPTIONS } from "./options.js";
import { reportWritten } from "./report.js";

interface BundleFlags extends ManifestFlags {
  output?: string;
  platform?: string[];
  locked?: boolean;
}

export const bundleCommand: CommandDefinition<BundleFlags> = {
  name: "bundle",
  summary: "Write the manifest, lock and assets to an archive or a folder",
  options: [
    { flags: "-o, --output <PATH>", summary: "the archive, or a folder if it ends in /" },
    {
      flags: "--platform <ARCH-OS>",
      summary: "take this platform's assets, not this machine's",
      repeatable: true,
    },
    LOCKED_OPTION,
    ...RESOLVING_OPTIONS,
    JSON_OPTION,
  ],
  examples: [
    ["clyde bundle --output tools.tar", "for `clyde sync --from tools.tar` with no network"],
    ["clyde bundle -o www/ --platform aarch64-macos", "assets by sha256, for the `caches` setting"],
  ],
  async run({ context, terminal, options }) {
    const { output } = options;
    if (!output)
      throw new ClydeError("usage", "a bundle needs --output", {
        hint: "write --output FILE, or --output DIR/",
      });
    const { bundle } = await import("../../../operations/manifest/bundle.js");
    const outcome = await bundle(context, {
      ...options,
      output,
      platforms: options.platform?.map(parsePlatform),
    });
    if (options.json) terminal.json(outcome);
    else {
      const { assets, platforms, lock } = outcome;
      const size = formatSize(assets.reduce((sum, asset) => sum + asset.size, 0));
      if (lock.changed) reportWritten(terminal, lock.file, false);
      reportWritten(
        terminal,
        `${outcome.output}: ${countOf(assets.length, "asset")} (${size}) for ${platforms.join(", ")}`,
        false,
      );
    }
    return 0;
  },
};
