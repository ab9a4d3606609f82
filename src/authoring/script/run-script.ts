import { on } from "node:events";
import { basename, join } from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import type { Context } from "../../context/context.js";
import { fetchText } from "../../fetch/http/http.js";
import { ClydeError, messageOf } from "../../system/error.js";
import { readResource } from "../../system/program.js";
import type { HttpReply, SandboxJob, SandboxMessage } from "./sandbox-protocol.js";

const MEMORY_BYTES = 256 * 1024 ** 2;

export interface Script {
  file: string;
  source: string;
  /** For the whole run, requests included; 0 for no limit. */
  timeoutSeconds: number;
  onLog(text: string): void;
}

/**
 * Gives the value of a script's last expression. It runs in a thread of its own, which can be stopped
 * whatever the script is doing, and can wait for `httpGet` while this one makes the request.
 */
export async function runScript(
  outer: Context,
  { file, source, timeoutSeconds, onLog }: Script,
): Promise<unknown> {
  outer.signal?.throwIfAborted();
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const context = { ...withoutCredentials(outer), signal: stop.signal };
  const { port1, port2: replies } = new MessageChannel();
  const replyFlag = new Int32Array(new SharedArrayBuffer(4));
  const job: SandboxJob = { source, fileName: basename(file), memoryBytes: MEMORY_BYTES, replies, replyFlag };
  const code = JSON.parse(readResource("sandbox.json").toString()) as string;
  const worker = new Worker(code, {
    eval: true,
    workerData: job,
    transferList: [replies],
    env: {},
    execArgv: [],
  });
  const timer = timeoutSeconds > 0 ? setTimeout(abort, timeoutSeconds * 1000) : undefined;
  outer.signal?.addEventListener("abort", abort);
  let reason = "it ended without a result";
  try {
    for await (const event of on(worker, "message", { signal: stop.signal })) {
      const message = event[0] as SandboxMessage;
      if (message.type === "result") return message.value;
      if (message.type === "failure") throw new Error(message.reason);
      if (message.type === "log") onLog(message.text);
      else {
        port1.postMessage(await httpGet(context, message.url));
        stop.signal.throwIfAborted();
        Atomics.store(replyFlag, 0, 1);
        Atomics.notify(replyFlag, 0);
      }
    }
  } catch (error) {
    outer.signal?.throwIfAborted();
    reason = messageOf(error);
  } finally {
    clearTimeout(timer);
    outer.signal?.removeEventListener("abort", abort);
    port1.close();
    await worker.terminate();
  }
  if (stop.signal.aborted) {
    throw new ClydeError("limit", `${file} went over its time limit of ${timeoutSeconds} seconds`, {
      hint: "look for an endless loop, or raise --timeout",
    });
  }
  throw new ClydeError("command-failed", `${file} failed: ${reason}`, {
    hint: "correct the script; it has console.log and httpGet, and no access to anything else",
  });
}

/** A script chooses its URLs, so with a login it could read what is private and send it anywhere. */
function withoutCredentials({ host, settings, ...context }: Context): Context {
  const inherited = Object.entries(host.env).filter(([name]) => !/_TOKEN$/i.test(name));
  const env = { ...Object.fromEntries(inherited), NETRC: join(context.home.root, "no-logins") };
  return { ...context, host: { ...host, env }, settings: { ...settings, auth: {} } };
}

async function httpGet(context: Context, url: string): Promise<HttpReply> {
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
    return { error: `httpGet takes an http or https URL, not "${url}"` };
  try {
    const { status, text } = await fetchText(context, url);
    return { status, text };
  } catch (error) {
    return { error: messageOf(error) };
  }
}
