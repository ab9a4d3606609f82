import { expect, test } from "vitest";
import { FORMATS } from "./formats.js";
import { mutate } from "./mutate.js";

// For a long run: FUZZ_CASES=10000 FUZZ_SEED=any npx vitest run test/archive/fuzz
const CASES = Number(process.env.FUZZ_CASES ?? 150);
const SEED = process.env.FUZZ_SEED ?? "";

for (const [name, { isMissing, open }] of Object.entries(FORMATS)) {
  const timeout = 30_000 + 100 * CASES;
  test.skipIf(isMissing)(
    `a damaged ${name} gives the system's bytes or a clear error`,
    { timeout },
    async () => {
      const { samples, landmarks, reseal, ours, theirs } = open();
      const intact = [];
      for (const sample of samples) {
        intact.push(await ours(sample));
        expect(theirs(sample, intact.at(-1))).toEqual({ accepted: true, output: intact.at(-1) });
      }

      const tally = { refused: 0, same: 0, intact: 0 };
      const faults = [];
      for (let index = 0; index < CASES; index++) {
        const sample = samples[index % samples.length];
        const bytes = mutate(sample, `${SEED}:${name}:${index}`, landmarks?.(sample));
        if (index % 5 > 0) reseal?.(bytes);
        const read = await ours(bytes).catch((error) => error);
        if (read instanceof Error) {
          if (["archive", "limit"].includes(read.code) && read.hint) tally.refused++;
          else faults.push(`case ${index}: ${read.stack}`);
          continue;
        }
        const { accepted, output } = theirs(bytes, read);
        if (output.equals(read)) tally.same++;
        // The tool may stop at a field that we have no use for.
        else if (!accepted && read.equals(intact[index % samples.length])) tally.intact++;
        else
          faults.push(
            `case ${index}: ${read.length} bytes, but the tool ${accepted ? "gives" : "fails after"} ${output.length}`,
          );
      }

      if (process.env.FUZZ_CASES) console.log(name, tally);
      expect(faults).toEqual([]);
      expect(tally.refused).toBeGreaterThan(0);
    },
  );
}
