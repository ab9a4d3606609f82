import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import type { Context } from "../../context/context.js";
import type { Environment } from "../../context/host.js";
import type { PackageDocument } from "../../operations/inspect/documents.js";
import { ClydeError } from "../../system/error.js";
import type { Terminal } from "./terminal.js";

/** Asks when no choice was given. No answer, as in a script, leaves the list as the result. */
export async function pickDocument(
  context: Context,
  terminal: Terminal,
  documents: readonly PackageDocument[],
  given: string | undefined,
): Promise<PackageDocument | undefined> {
  if (given === undefined) {
    terminal.printLines(
      documents.map(({ kind, label, location }, index) => [
        `${index + 1}. ${label}${kind === "url" ? `: ${location}` : ""}`,
      ]),
    );
  }
  const choice = (given ?? (await ask(context, terminal)))?.trim().toLowerCase();
  if (!choice) return undefined;
  const picked = /^\d+$/.test(choice)
    ? documents[Number(choice) - 1]
    : documents.find(({ label }) => label.toLowerCase().startsWith(choice));
  if (picked) return picked;
  throw new ClydeError("usage", `"${choice}" is not one of the documents`, {
    hint: `give a number from 1 to ${documents.length}, or one of ${documents
      .slice(0, 8)
      .map(({ label }) => label)
      .join(", ")}`,
  });
}

async function ask({ signal }: Context, terminal: Terminal): Promise<string | undefined> {
  if (process.stdin.isTTY) {
    if (!terminal.interactive) return undefined;
    terminal.note("Type a number, or press Enter to leave:");
  }
  const lines = createInterface({ input: process.stdin, signal });
  // A script's idle standard input must not hold the command for ever.
  const impatience = process.stdin.isTTY ? undefined : setTimeout(() => lines.close(), 500);
  const { value } = await lines[Symbol.asyncIterator]().next();
  clearTimeout(impatience);
  lines.close();
  if (!process.stdin.isTTY) process.stdin.destroy();
  signal?.throwIfAborted();
  return value;
}

export async function viewDocument(
  { host }: Context,
  terminal: Terminal,
  { kind, location }: PackageDocument,
): Promise<void> {
  if (kind === "url" || /\.(pdf|html?|rtf)$/i.test(location)) {
    terminal.print(location);
    const openers: Record<string, string> = { darwin: "open", win32: "explorer.exe" };
    if (terminal.interactive)
      spawnSync(openers[process.platform] ?? "xdg-open", [location], { stdio: "ignore", env: host.env });
    return;
  }
  if (kind === "man") return viewManPage(host.env, location);
  const chosen = host.env.CLYDE_PAGER || host.env.PAGER;
  const pager = chosen || (terminal.interactive && (process.platform === "win32" ? "more" : "less"));
  // The pager is the user's shell text. The file's name comes from a package, so it travels in a variable.
  const file = process.platform === "win32" ? '"%CLYDE_DOCUMENT%"' : '"$CLYDE_DOCUMENT"';
  const env = { ...host.env, CLYDE_DOCUMENT: location };
  const status = pager
    ? spawnSync(`${pager} ${file}`, {
        shell: true,
        env,
        stdio: ["inherit", "inherit", chosen ? "inherit" : "ignore"],
      }).status
    : 1;
  if (!status) return;
  if (chosen)
    throw new ClydeError("command-failed", `the pager \`${chosen}\` ended with exit code ${status}`, {
      hint: "check CLYDE_PAGER and PAGER",
    });
  terminal.print(readFileSync(location, "utf8").replaceAll("\r\n", "\n").trimEnd());
}

function viewManPage(env: Environment, file: string): void {
  const pager = env.CLYDE_PAGER ? { MANPAGER: env.CLYDE_PAGER } : {};
  // Given a path, mandoc wants -l, which the man of macOS lacks.
  const args = process.platform === "darwin" || process.platform === "freebsd" ? [file] : ["-l", file];
  const { status, error } = spawnSync("man", args, { env: { ...env, ...pager }, stdio: "inherit" });
  if (!error && !status) return;
  const reason = error ? "there is no `man` on PATH" : `man ended with exit code ${status}`;
  throw new ClydeError("command-failed", `cannot show the man page: ${reason}`, {
    hint: `its source is ${file}`,
  });
}
