import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hasCommand } from "../support/process.js";
import { PROJECT_ROOT } from "../support/scratch.js";
import { NATIVE, resetWineAccount, WINE_ENV, windowsNode } from "./machine.js";

/** Builds the Windows executable and, off Windows, readies Wine and a Windows Node. */
export default function prepare() {
  if (!NATIVE && !hasCommand("wine"))
    throw new Error("These tests need Windows, or Wine (Debian: wine and wine64)");
  execFileSync(process.execPath, [join(PROJECT_ROOT, ".build/standalone.mjs"), "x86_64-windows"], {
    stdio: "inherit",
  });
  if (NATIVE) return undefined;
  windowsNode();
  const options = { env: { ...process.env, ...WINE_ENV }, stdio: "ignore" };
  const ready = join(WINE_ENV.WINEPREFIX, "ready");
  if (!existsSync(ready)) {
    mkdirSync(WINE_ENV.WINEPREFIX, { recursive: true });
    execFileSync("winecfg", ["-v", "win10"], options);
    writeFileSync(ready, "");
  }
  // Wine boots again, for seconds, whenever no program is running. This one ends when its input does.
  const keeper = spawn("wine", ["cmd"], { ...options, stdio: ["pipe", "ignore", "ignore"] });
  // A run that was killed may have left them behind.
  resetWineAccount();
  return () => keeper.stdin.end("exit\r\n");
}
