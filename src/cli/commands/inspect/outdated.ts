import type { Outdated } from "../../../operations/inspect/outdated.js";
import { type CommandDefinition, JSON_OPTION, type JsonFlag } from "../../command.js";
import { countOf, formatDay } from "../../output/format.js";
import { PROJECT_OPTION, type ProjectFlag } from "../manifest/options.js";

export const outdatedCommand: CommandDefinition<JsonFlag & ProjectFlag> = {
  name: "outdated",
  summary: "List installed packages that have a newer release",
  arguments: "[NAME...]",
  completes: "installed",
  options: [PROJECT_OPTION, JSON_OPTION],
  examples: [["clyde outdated", "see what could be upgraded, and what holds it back"]],
  async run({ context, terminal, words, options }) {
    const { outdated } = await import("../../../operations/inspect/outdated.js");
    const { packages, unchecked } = await outdated(context, words, options);
    if (options.json) terminal.json(packages.map(outdatedJson));
    else if (packages.length > 0) {
      const rows = packages.map((item) => [
        item.name,
        item.installed,
        item.wanted,
        item.latest,
        whyHeldBack(item),
      ]);
      terminal.table(["Package", "Installed", "Wanted", "Latest", "Note"], rows);
    } else if (unchecked.length === 0)
      terminal.note(context.settings.offline ? "Nothing newer is known offline" : "Everything is up to date");
    if (unchecked.length > 0) terminal.note(`${countOf(unchecked.length, "package")} could not be checked`);
    return Number(unchecked.some(({ error }) => error.code === "network"));
  },
};

export function outdatedJson({
  name,
  installed,
  requirement,
  wanted,
  latest,
  cooling,
  successor,
}: Outdated): object {
  return {
    name,
    installed_version: installed,
    requested_version: requirement,
    wanted_version: wanted,
    latest_version: latest,
    cooldown: cooling ? { version: cooling.version, installable_at: cooling.until.toISOString() } : null,
    ...(successor && { replaced_by: successor }),
  };
}

export function whyHeldBack({ latest, heldBy, cooling, successor }: Outdated): string {
  const requirements = heldBy.map(({ requirement, claimant }) => {
    if (claimant.by === "package") return `${claimant.name}, which needs ${requirement}`;
    return claimant.by === "manifest" ? `${requirement} in ${claimant.file}` : requirement;
  });
  return [
    requirements.length > 0 && `${latest} is held back by ${requirements.join(" and ")}`,
    successor && `replaced by ${successor}`,
    cooling && `${cooling.version} is in cooldown until ${formatDay(cooling.until)}`,
  ]
    .filter(Boolean)
    .join("; ");
}
