import fc from "fast-check";
import { expect, test } from "vitest";
import { quoteForFish, quoteForNu, quoteForPowerShell, quoteForSh } from "../../src/shell/quote.js";
import { OFFLINE_POWERSHELL, runProcess } from "../support/process.js";
import { scratchFolder } from "../support/scratch.js";
import { lacks, SHELLS } from "../support/shells.js";

const unit = fc.constantFrom(..."ab-=~ \t\n\r'\"\\`$(){}[]*?!#%&;|<>^,@‘’“”é日😀\x01\x1b");
const TEXTS = fc.sample(fc.string({ unit, maxLength: 8 }), { seed: 1, numRuns: 200 });

const printf = (word) => `printf '%s/' ${word}`;

for (const [shell, quote, print] of [
  ["dash", quoteForSh, printf],
  ["bash", quoteForSh, printf],
  ["zsh", quoteForSh, printf],
  ["fish", quoteForFish, printf],
  ["nu", quoteForNu, (word) => `print --no-newline --raw (${word} + "/")`],
  ["pwsh", quoteForPowerShell, (word) => `[Console]::Write(${word} + '/')`],
]) {
  test.skipIf(lacks(shell))(`${shell} reads any quoted text back as it was`, async () => {
    const [program, ...flags] = SHELLS[shell].run;
    const env = { PATH: process.env.PATH, HOME: scratchFolder(), LC_ALL: "C.UTF-8", ...OFFLINE_POWERSHELL };

    const { stdout } = await runProcess(program, [...flags, TEXTS.map(quote).map(print).join("\n")], { env });

    expect(stdout.split("/")).toEqual([...TEXTS, ""]);
  });
}

test("text for PowerShell is ASCII, with no curly quote to end it early", () => {
  expect(quoteForPowerShell("it's $5")).toBe("'it''s $5'");
  expect(quoteForPowerShell('’$x`"\n')).toBe('"$([char]0x2019)`$x```"$([char]0xa)"');
});
