import spawn from "cross-spawn";

const KEPT_OUTPUT = 4000;
const PIPE_GRACE_MS = 200;

export interface CommandOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
  timeoutSeconds?: number;
  onOutput?: (text: string) => void;
  /** It is the user's own: it keeps the terminal, and what it starts may outlive it. */
  trusted?: boolean;
}

export interface CommandEnd {
  /** How it failed, if it did, to follow the command's name. */
  failure: string | undefined;
  /** The last of what it printed. */
  output: string;
}

/** Runs a list of words directly, or a line through the system's shell. Unless trusted, all that it started ends with it. */
export async function runCaptured(
  { signal }: { signal: AbortSignal | undefined },
  command: string | readonly string[],
  { cwd, env, timeoutSeconds, onOutput, trusted }: CommandOptions,
): Promise<CommandEnd> {
  signal?.throwIfAborted();
  const shell = typeof command === "string";
  const [program = "", ...words] = shell ? [command] : command;
  const ownGroup = !trusted && process.platform !== "win32";
  const child = spawn(program, words, {
    cwd,
    env,
    shell,
    detached: ownGroup,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const end: CommandEnd = { failure: undefined, output: "" };
  const stop = (): void => {
    try {
      if (ownGroup && child.pid) process.kill(-child.pid, "SIGKILL");
      else child.kill();
    } catch {
      // Nothing of it is left.
    }
  };
  const giveUp = (): void => {
    end.failure = `did not end within ${timeoutSeconds} seconds`;
    stop();
  };
  const timer = timeoutSeconds ? setTimeout(giveUp, timeoutSeconds * 1000) : undefined;
  signal?.addEventListener("abort", stop);
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (text: string) => {
      end.output = (end.output + text).slice(-KEPT_OUTPUT);
      onOutput?.(text);
    });
  }
  await new Promise<void>((done) => {
    child.on("close", () => done());
    child.on("error", (error) => {
      end.failure = `could not start (${error.message})`;
      done();
    });
    child.on("exit", (code, killer) => {
      if (code !== 0) end.failure ??= `ended with ${killer ?? `exit code ${code}`}`;
      stop();
      // A daemon that left the group would hold the pipes open for ever.
      setTimeout(done, PIPE_GRACE_MS).unref();
    });
  });
  clearTimeout(timer);
  signal?.removeEventListener("abort", stop);
  child.stdout?.destroy();
  child.stderr?.destroy();
  signal?.throwIfAborted();
  return end;
}
