// Spelled out apart from the internal types, so that those can change and these cannot change by accident.
import type { ClydeEvent } from "../context/events.js";
import type { ClydeError } from "../system/error.js";

export interface CallOptions {
  /** Aborting rejects with the code "interrupted". Nothing is left half changed. */
  signal?: AbortSignal | undefined;
  /** Receives download progress, notices and warnings. */
  onEvent?: ((event: ClydeEvent) => void) | undefined;
}

export interface HomeOptions extends CallOptions {
  /** By default `CLYDE_HOME`, or else the user's usual home. */
  path?: string | undefined;
  /** Where relative paths and the search for a manifest start. By default the process's. */
  cwd?: string | undefined;
  /** In place of the process's environment. */
  env?: Readonly<Record<string, string | undefined>> | undefined;
  /** Named as in the user's config, which they override: `{ cooldown_days: 0 }`. */
  settings?: Readonly<Record<string, unknown>> | undefined;
}

export interface ResolveOptions extends CallOptions {
  /** Such as "aarch64-macos". By default the host's. */
  platform?: string | undefined;
}

export interface InstallOptions extends CallOptions {
  reinstall?: boolean | undefined;
  takeOver?: boolean | undefined;
  dryRun?: boolean | undefined;
}

export interface SyncOptions extends CallOptions {
  /** The manifest. By default the nearest. */
  file?: string | undefined;
  groups?: readonly string[] | undefined;
  /** Fail rather than write the lock. */
  locked?: boolean | undefined;
  /** Also remove what was installed by hand. */
  prune?: boolean | undefined;
  dryRun?: boolean | undefined;
}

export interface ResolvedPackage {
  name: string;
  version: string;
  platform: string;
  /** `null` for a meta package. */
  url: string | null;
  /** Also `null` where a forge publishes none. */
  sha256: string | null;
  strip: number;
  /** Source to destination, with variables unexpanded. */
  files: Record<string, string>;
}

export interface Change {
  /** `mark` changes only why a package is installed, or its requirement. */
  action: "install" | "upgrade" | "downgrade" | "reinstall" | "remove" | "mark";
  name: string;
  from: string | null;
  to: string | null;
}

export interface ChangeResult {
  changes: Change[];
  /** The packages that failed, and so are as they were, or whose "after" hook failed. */
  failures: { name: string; error: ClydeError }[];
}

export interface InstalledPackage {
  name: string;
  version: string;
  requirement: string;
  /** In bytes. */
  size: number;
}

export interface Problem {
  /** The package. */
  name: string;
  /** Relative to the prefix. */
  path: string;
  problem: "missing" | "type" | "content" | "link" | "mode";
}

/** A request is written as on the command line: "fd", "fd@~10.2", "./tool.yaml" or "github:OWNER/REPO". */
export interface Home {
  readonly path: string;
  /** Commands are in its `bin` folder. */
  readonly prefix: string;
  /** What each request stands for. It downloads no asset, and rejects if any request cannot be met. */
  resolve(requests: readonly string[], options?: ResolveOptions): Promise<ResolvedPackage[]>;
  /** Makes the home if need be, and goes on past a package that fails. */
  install(requests: readonly string[], options?: InstallOptions): Promise<ChangeResult>;
  /** Makes the prefix match a manifest. If a package fails, none changes. */
  sync(options?: SyncOptions): Promise<ChangeResult>;
  /** By name. */
  list(options?: CallOptions): Promise<InstalledPackage[]>;
  /** The files of the named packages, or of all, that are not as recorded. */
  verify(names?: readonly string[], options?: CallOptions): Promise<Problem[]>;
}
