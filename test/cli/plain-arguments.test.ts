import fc from "fast-check";
import { expect, test } from "vitest";
import { CLYDE } from "../../src/cli/clyde.js";
import { parseArguments } from "../../src/cli/parse-arguments.js";
import { parsePlainArguments } from "../../src/cli/plain-arguments.js";

test("whatever the quick parser accepts, commander reads alike", () => {
  let accepted = 0;
  const commandLine = fc.constantFrom(...CLYDE.commands).chain(({ name, options = [] }) => {
    const flags = options.flatMap(({ flags }) => flags.split(/,? /));
    return fc
      .array(fc.constantFrom("a", "b@1", "", "-", "--", "-q", "--set", "-h", ...flags), { maxLength: 4 })
      .map((rest) => [name, ...rest]);
  });

  fc.assert(
    fc.property(commandLine, (argv) => {
      const quick = parsePlainArguments(CLYDE, argv);
      if (!quick) return;
      accepted++;
      expect(parseArguments(CLYDE, argv, undefined)).toEqual(quick);
    }),
    { seed: 7, numRuns: 2000 },
  );
  expect(accepted).toBeGreaterThan(300);
});
