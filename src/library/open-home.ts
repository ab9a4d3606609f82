import { resolve as resolvePath } from "node:path";
import { type Context, createContext } from "../context/context.js";
import { readHost } from "../context/host.js";
import { list } from "../operations/inspect/list.js";
import { resolve } from "../operations/inspect/resolve.js";
import { verify } from "../operations/inspect/verify.js";
import { install } from "../operations/install/install.js";
import { sync } from "../operations/manifest/sync.js";
import { parsePlatform } from "../package/platform/platform.js";
import { parseRequest } from "../package/request.js";
import type { Outcome } from "../pipeline/outcome.js";
import { ClydeError, toClydeError } from "../system/error.js";
import type { CallOptions, ChangeResult, Home, HomeOptions } from "./types.js";

/** Opens a home, which need not exist yet. Nothing here prints or exits, and every rejection is a `ClydeError`. */
export async function openHome(options: HomeOptions = {}): Promise<Home> {
  const cwd = resolvePath(options.cwd ?? ".");
  const { root, prefix } = await call({ ...options, cwd }, {}, ({ home }) => home);
  const fixed = { ...options, cwd, path: root };
  return {
    path: root,
    prefix,
    resolve: (requests, { platform, ...rest } = {}) =>
      call(fixed, rest, async (context) => {
        const target = platform === undefined ? undefined : parsePlatform(platform);
        const { resolutions, failures } = await resolve(context, requests.map(parseRequest), target);
        if (failures[0]) throw failures[0].error;
        return resolutions;
      }),
    install: (requests, { reinstall, takeOver, dryRun, ...rest } = {}) =>
      call(fixed, rest, async (context) =>
        resultOf(await install(context, requests.map(parseRequest), { reinstall, takeOver, dryRun })),
      ),
    sync: ({ file, groups, locked, prune, dryRun, ...rest } = {}) =>
      call(fixed, rest, async (context) =>
        resultOf(await sync(context, { file, groups, locked, prune, dryRun })),
      ),
    list: (rest = {}) =>
      call(fixed, rest, (context) =>
        list(context).packages.map(({ name, version, requirement, size }) => ({
          name,
          version,
          requirement,
          size,
        })),
      ),
    verify: (names = [], rest = {}) => call(fixed, rest, (context) => verify(context, names).problems),
  };
}

/** Each call has a context of its own, so that a long-lived home sees the present time and settings. */
async function call<T>(
  home: HomeOptions & { cwd: string },
  own: CallOptions,
  work: (context: Context) => T | Promise<T>,
): Promise<T> {
  const signal = own.signal ?? home.signal;
  try {
    signal?.throwIfAborted();
    const host = { ...readHost(home.env, home.path), cwd: home.cwd };
    return await work(
      await createContext(host, {
        home: home.path,
        settings: home.settings,
        signal,
        onEvent: own.onEvent ?? home.onEvent,
      }),
    );
  } catch (error) {
    if (!signal?.aborted) throw toClydeError(error);
    throw new ClydeError("interrupted", "interrupted", { hint: "call it again", cause: signal.reason });
  }
}

function resultOf({ changes, failures }: Outcome): ChangeResult {
  return {
    changes: changes.map(({ action, name, from, to }) => ({ action, name, from, to })),
    failures: [...failures],
  };
}
