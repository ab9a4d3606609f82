import { join } from "node:path";
import { createContext } from "../../src/context/context.js";
import { readHost } from "../../src/context/host.js";
import { scratchFolder } from "./scratch.js";

/** A context on a throw-away home, for tests that call the source. `events` collects what it reports. */
export async function testContext({ env = {}, settings = {}, host = {}, signal } = {}) {
  const folder = scratchFolder();
  const events = [];
  const isolated = {
    cwd: folder,
    userHome: folder,
    defaultHome: join(folder, "clyde"),
    configFile: join(folder, "config.yaml"),
  };
  const machine = readHost({ PATH: process.env.PATH, HOME: folder, GIT_ALLOW_PROTOCOL: "file", ...env });
  const context = await createContext(
    { ...machine, ...isolated, ...host },
    { settings, signal, onEvent: (event) => events.push(event) },
  );
  return { ...context, events };
}
