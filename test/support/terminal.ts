import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { runProcess } from "./process.js";
import { scratchFolder } from "./scratch.js";

/**
 * Types each line at a prompt that ends in `> `, and gives the screen. It is for line editors that ask the terminal
 * questions, which tmux answers, and that drop keys which are typed ahead.
 */
export async function typeAtPrompts(home, command, lines, env = {}) {
  const socket = join(scratchFolder(), "tmux");
  const options = { cwd: home.userHome, env: { ...home.env, SHELL: "/bin/sh", LC_ALL: "C.UTF-8", ...env } };
  const output = async (program, ...args) => (await runProcess(program, args, options)).stdout;
  const tmux = (...args) => output("tmux", "-S", socket, "-f", "/dev/null", ...args);
  const screen = () => tmux("capture-pane", "-p");

  let lastRow = -1;
  async function stateOfPrompt() {
    const cursor = await tmux("display-message", "-p", "#{cursor_x} #{cursor_y} #{pane_tty}");
    const [column, row, device] = cursor.trim().split(" ");
    const shown = await screen();
    const beforeCursor = shown.split("\n")[row]?.padEnd(column).slice(0, column);
    const isRaw = (await output("sh", "-c", 'stty -a < "$0"', device)).includes("-icanon");
    if (Number(row) <= lastRow || !beforeCursor?.endsWith("> ") || !isRaw) return shown.trimEnd();
    lastRow = Number(row);
    return "ready";
  }
  const nextPrompt = () => expect.poll(stateOfPrompt, { timeout: 60_000, interval: 30 }).toBe("ready");

  onTestFinished(() => tmux("kill-server"));
  await tmux("new-session", "-d", "-x", "300", "-y", "200", command);
  await nextPrompt();
  for (const line of lines) {
    await tmux("send-keys", "-l", "--", line, ";", "send-keys", "Enter");
    await nextPrompt();
  }
  return screen();
}
