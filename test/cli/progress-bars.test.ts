import { expect, test } from "vitest";
import { progressLine } from "../../src/cli/output/progress-bars.js";

const MIB = 1024 ** 2;

test("a bar shows bytes, rate and time left, without counting resumed bytes as speed", () => {
  const transfer = { received: 50 * MIB, total: 200 * MIB, startBytes: 40 * MIB, startTime: 0 };

  expect(progressLine("tool", transfer, 5000)).toBe(
    "tool █████░░░░░░░░░░░░░░░ 50.0 MiB/200.0 MiB  2.0 MiB/s  1m15s left",
  );
  expect(progressLine("tool", { ...transfer, total: undefined }, 5000)).toBe("tool  50.0 MiB  2.0 MiB/s");
});
