import { expect, test } from "vitest";
import { entriesOf, lacksGnuTar, shell, zipOf } from "../../support/archives.js";
import { scratchFolder } from "../../support/scratch.js";

// Inputs that the system's tools refuse or read otherwise, and that a short run of the fuzzer may not reach.

test("Deflate64 refuses a code with gaps", async () => {
  const data = Buffer.from("75c4b10d00000001b0579c6793e0ff0000018672711e", "hex");

  await expect(entriesOf(zipOf([{ name: "a", method: 9, data, size: 8 }]))).rejects.toThrow(
    "deflate64 data is corrupt",
  );
});

test.skipIf(lacksGnuTar).each([
  ["has lost its size", "realsize", "fake"],
  ["is larger than its map", "realsize=1", "realsize=2"],
])("a sparse file that %s is refused", async (_, written, damaged) => {
  const tar = shell("truncate -s 99999 a; echo x >> a; tar -cSf - -H pax a", { cwd: scratchFolder() });
  tar.write(damaged, tar.indexOf(written));

  await expect(entriesOf(tar)).rejects.toThrow("the map of a sparse file is corrupt");
});
