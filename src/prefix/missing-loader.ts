import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../context/context.js";
import { baseNameOf, parentOf } from "../package/mapping/relative-path.js";
import { elfLoaderOf } from "../system/processes/elf-loader.js";
import type { PackageRecord } from "./record.js";

/** Without its loader a program fails with "No such file or directory", which names the wrong file. */
export function warnOfMissingLoader(
  context: Context,
  prefix: string,
  { resolution, files }: Pick<PackageRecord, "resolution" | "files">,
): void {
  if (context.host.platform.os !== "linux") return;
  const commands = new Set(
    files.filter(({ path }) => parentOf(path) === "bin").map(({ path }) => baseNameOf(path)),
  );
  // A command may be a script that starts its namesake. Other programs may be meant for other machines.
  for (const { path } of files.filter((file) => commands.has(baseNameOf(file.path)))) {
    const loader = elfLoaderOf(join(prefix, path));
    if (loader === undefined || existsSync(loader)) continue;
    const message = `${path} of ${resolution.name} will not start, because this system lacks its loader, ${loader}. ${remedyFor(loader)}`;
    context.report({ type: "warning", message });
    return;
  }
}

function remedyFor(loader: string): string {
  return loader.includes("ld-musl")
    ? "Install the system's musl package."
    : "Install glibc for its CPU, or a stand-in: gcompat on Alpine, nix-ld on NixOS.";
}
