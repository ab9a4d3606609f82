import { spawn, spawnSync } from "node:child_process";

/** Or PowerShell calls its makers at each start. */
export const OFFLINE_POWERSHELL = { POWERSHELL_TELEMETRY_OPTOUT: "1", POWERSHELL_UPDATECHECK: "Off" };

/** Starts a program. `result` settles when it ends; `output` is what it has printed so far. */
export function startProcess(command, args, { input = "", ...options } = {}) {
  const child = spawn(command, args, options);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  child.stdin.on("error", () => {}).end(input);
  const result = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (exitCode, signal) => resolve({ exitCode, signal, ...output }));
  });
  return { child, output, result };
}

export function runProcess(command, args, options = {}) {
  return startProcess(command, args, options).result;
}

export function hasCommand(name) {
  return spawnSync(process.platform === "win32" ? "where" : "which", [name]).status === 0;
}
