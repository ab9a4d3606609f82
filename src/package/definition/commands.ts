import { baseNameOf } from "../mapping/relative-path.js";
import type { PackageDefinition } from "./definition.js";

/** The commands that the newest install rules provide on any platform, as far as the rules tell. */
export function commandsOf({ name, installs }: PackageDefinition): string[] {
  const commands = new Set<string>();
  for (const rule of Object.values(installs.at(-1)?.rules ?? {})) {
    for (const [source, written] of [...Object.entries(rule.files), ...Object.entries(rule.extraFiles)]) {
      const destination = written.endsWith("/") ? written + baseNameOf(source) : written || source;
      const command = /^(?:\.\/)?bin\/+([^/]+)$/.exec(destination)?.[1];
      if (command && command !== "bin") commands.add(bare(command));
    }
    // A rule that maps a whole `bin` folder names its commands only in its tests.
    if (
      Object.entries(rule.files).some(
        ([source, destination]) => /^bin\/?$/.test(destination || source) && /(^|\/)bin\/?$/.test(source),
      )
    ) {
      for (const test of rule.tests.length > 0 ? rule.tests : [name])
        commands.add(bare(test.split(" ")[0] ?? ""));
    }
  }
  return [...commands].sort();
}

function bare(command: string): string {
  return command.replace(/(\$\{exe_ext\}|\.exe|\.bat|\.cmd)$/, "");
}
