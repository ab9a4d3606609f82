import type { Platform } from "../platform/platform.js";
import type { ExtraFile } from "../resolution.js";

/**
 * The scripts for `bin` that run `target`, a path in the prefix. A link would not do: Windows may forbid one, and
 * many start scripts look for their tree beside the link.
 */
export function launchersFor(command: string, target: string, { os }: Platform): ExtraFile[] {
  // Git Bash does not find a batch file by its bare name, so Windows gets both.
  const scripts = {
    ...(os === "windows" && { [`${command}.cmd`]: batchFile(target) }),
    [command]: shellScript(target),
  };
  return Object.entries(scripts).map(([path, text]) => ({
    path,
    mode: 0o755,
    base64: Buffer.from(text).toString("base64"),
  }));
}

function shellScript(target: string): string {
  return `#!/bin/sh
self=$0
while [ -L "$self" ]; do
  link=$(readlink "$self")
  case $link in /*) self=$link ;; *) self=$(dirname "$self")/$link ;; esac
done
case $self in */*) ;; *) self=./$self ;; esac
exec "\${self%/*}"/'../${target.replaceAll("'", "'\\''")}' "$@"
`;
}

function batchFile(target: string): string {
  return `@"%~dp0..\\${target.replaceAll("/", "\\").replaceAll("%", "%%")}" %*\r\n`;
}
