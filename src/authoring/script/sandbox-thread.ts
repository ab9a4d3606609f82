import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import singleFile from "@jitl/quickjs-singlefile-cjs-release-sync";
import { newQuickJSWASMModuleFromVariant, newVariant, type QuickJSContext } from "quickjs-emscripten-core";
import type { HttpReply, SandboxJob, SandboxMessage } from "./sandbox-protocol.js";

// The entry point of a worker thread. QuickJS is compiled to WebAssembly, so a script reaches nothing but the
// two functions given to it here. The thread ends with the script, so no handle needs to be freed.

declare const WebAssembly: { Memory: new (pages: { initial: number; maximum: number }) => never };

const PAGE_BYTES = 65_536;
const INITIAL_PAGES = 256;
const STACK_BYTES = 256 * 1024;
const MAX_LOG_LINES = 1000;
const MAX_LOG_LENGTH = 10_000;

const job = workerData as SandboxJob;
const send = (message: SandboxMessage): void => parentPort?.postMessage(message);

function provideConsole(vm: QuickJSContext): void {
  let lines = 0;
  const log = vm.newFunction("log", (...handles) => {
    if (++lines > MAX_LOG_LINES) return;
    const values = handles.map((handle): unknown => vm.dump(handle));
    const words = values.map((value) => (typeof value === "object" ? JSON.stringify(value) : String(value)));
    send({ type: "log", text: words.join(" ").slice(0, MAX_LOG_LENGTH) });
  });
  const console = vm.newObject();
  for (const name of ["log", "info", "warn", "error", "debug"]) vm.setProp(console, name, log);
  vm.setProp(vm.global, "console", console);
}

function provideHttpGet(vm: QuickJSContext): void {
  const httpGet = vm.newFunction("httpGet", (url = vm.undefined) => {
    Atomics.store(job.replyFlag, 0, 0);
    send({ type: "get", url: vm.getString(url) });
    Atomics.wait(job.replyFlag, 0, 0);
    const reply = receiveMessageOnPort(job.replies)?.message as HttpReply;
    if ("error" in reply) throw new Error(reply.error);
    const response = vm.newObject();
    vm.setProp(response, "status", vm.newNumber(reply.status));
    vm.newString(reply.text).consume((text) => vm.setProp(response, "text", text));
    return response;
  });
  vm.setProp(vm.global, "httpGet", httpGet);
}

function describeThrown(thrown: unknown): string {
  // With no memory left, QuickJS cannot even make the error.
  if (thrown === null || thrown === "") return "InternalError: out of memory";
  const { name = "Error", message, stack } = Object(thrown) as Partial<Error>;
  if (message === undefined) return `it threw ${JSON.stringify(thrown)}`;
  const line = /\.js:(\d+)/.exec(String(stack))?.[1];
  return `${name}${line ? ` at line ${line}` : ""}: ${message}`;
}

async function evaluate(): Promise<SandboxMessage> {
  // QuickJS's own accounting misses some allocations. The size of its memory is a limit that nothing gets past.
  const wasmMemory = new WebAssembly.Memory({
    initial: INITIAL_PAGES,
    maximum: job.memoryBytes / PAGE_BYTES,
  });
  const quickJs = await newQuickJSWASMModuleFromVariant(newVariant(singleFile.default, { wasmMemory }));
  const vm = quickJs.newRuntime({ maxStackSizeBytes: STACK_BYTES }).newContext();
  provideConsole(vm);
  provideHttpGet(vm);
  const result = vm.evalCode(job.source, job.fileName, { type: "global" });
  return result.error
    ? { type: "failure", reason: describeThrown(vm.dump(result.error)) }
    : { type: "result", value: vm.dump(result.value) };
}

evaluate().then(send, (error) => send({ type: "failure", reason: String(error) }));
