import { mkdirSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import type { Context } from "../../context/context.js";
import { messageOf } from "../../system/error.js";
import { inspect } from "../../system/files.js";

/** Scripts name the default home by its former path in the cache folder, so a link there leads to it. */
export function linkFormerHome({ home, host, report }: Context): void {
  if (home.root !== host.defaultHome) return;
  try {
    if (inspect(host.formerHome)) return;
    mkdirSync(dirname(host.formerHome), { recursive: true });
    // On Windows, a junction needs no privilege.
    symlinkSync(home.root, host.formerHome, "junction");
  } catch (error) {
    report({ type: "detail", message: `no link to the home at ${host.formerHome}: ${messageOf(error)}` });
  }
}
