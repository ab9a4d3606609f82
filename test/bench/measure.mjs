import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** Milliseconds for a whole process, which must succeed. */
export function timed({ command, args, ...options }) {
  const started = performance.now();
  const { status, stderr, error } = spawnSync(command, args, {
    ...options,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const elapsed = performance.now() - started;
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${error ?? stderr}`);
  return elapsed;
}

/** A list of samples for each measurement. They take turns, after one round of warm-up. */
export function samplesOf(rounds, measurements) {
  const samples = Array.from({ length: rounds + 1 }, () => measurements.map((measure) => measure())).slice(1);
  return measurements.map((_, index) => samples.map((round) => round[index]));
}

/** The ratio is taken within each round, because a shared machine's speed drifts from one round to the next. */
export function compared(ours, baseline) {
  return {
    ours: median(ours),
    baseline: median(baseline),
    ratio: median(ours.map((time, round) => time / baseline[round])),
  };
}

/** Peak resident megabytes of a process and its children together, sampled every 10 ms. */
export async function peakMegabytes({ command, args, ...options }) {
  const child = spawn(command, args, { ...options, stdio: ["ignore", "ignore", "inherit"] });
  let peak = 0;
  const sampler = setInterval(() => {
    peak = Math.max(peak, highWaterMark(child.pid));
  }, 10);
  const [status] = await once(child, "exit");
  clearInterval(sampler);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed`);
  return peak / 1e6;
}

function highWaterMark(pid) {
  try {
    const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) * 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" "),
    );
    // Between fork and exec, a child still shows its parent's memory.
    const commandOf = (id) => readFileSync(`/proc/${id}/comm`, "utf8");
    return children
      .filter((id) => id && commandOf(id) !== commandOf(pid))
      .reduce((sum, id) => sum + highWaterMark(id), own);
  } catch {
    return 0;
  }
}
