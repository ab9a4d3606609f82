import { resolve } from "node:path";
import { DerivedFiles } from "../system/derived-file.js";
import type { ClydeEvent } from "./events.js";
import { type HomeLayout, homeLayout } from "./home-layout.js";
import type { Host } from "./host.js";
import { type LoadedSettings, loadSettings } from "./load-settings.js";
import type { Settings } from "./settings.js";

/** One home, on one host, for the length of one command. */
export interface Context {
  readonly host: Host;
  readonly home: HomeLayout;
  readonly settings: Settings;
  readonly settingSources: LoadedSettings["sources"];
  readonly derived: DerivedFiles;
  readonly signal: AbortSignal | undefined;
  /** Set on the context that `withHomeMutex` hands to its work. */
  readonly holdsMutex?: boolean;
  /** Set when the home is the `home:` of a project's manifest. */
  readonly isProjectHome?: boolean;
  report(event: ClydeEvent): void;
}

export interface ContextOptions {
  home?: string | undefined;
  settings?: Readonly<Record<string, unknown>> | undefined;
  signal?: AbortSignal | undefined;
  onEvent?: ((event: ClydeEvent) => void) | undefined;
}

export async function createContext(host: Host, options: ContextOptions = {}): Promise<Context> {
  const home = homeLayout(resolve(host.cwd, options.home || host.env.CLYDE_HOME || host.defaultHome));
  const derived = new DerivedFiles(home.root);
  const { settings, sources } = await loadSettings(
    { file: host.configFile, env: host.env, overrides: options.settings ?? {} },
    derived,
  );
  return {
    host,
    home,
    settings,
    settingSources: sources,
    derived,
    signal: options.signal,
    report: options.onEvent ?? (() => {}),
  };
}

/** The same command, working on another home. */
export function inHome(context: Context, root: string): Context {
  return { ...context, home: homeLayout(root), derived: new DerivedFiles(root), holdsMutex: false };
}
