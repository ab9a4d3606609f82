import { join } from "node:path";
import { expect, test } from "vitest";
import { readSignersFile } from "../../../src/sources/store/signers.js";
import { testContext } from "../../support/context.js";
import { writeFile } from "../../support/scratch.js";

const KEY = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA";

async function read(content) {
  const context = await testContext();
  writeFile(join(context.host.cwd, "keys"), content);
  return readSignersFile(context, "keys", context.host.cwd);
}

test.each(["utf8", "utf16le"])("public keys and allowed signers mix, in %s", async (encoding) => {
  const text = `\ufeff# Ours\r\n\r\n${KEY} laptop\r\na@example.com valid-before="20300101"\t${KEY}\r\n`;

  expect(await read(Buffer.from(text, encoding))).toEqual([
    `signer ${KEY}`,
    `a@example.com valid-before="20300101" ${KEY}`,
  ]);
});

test("a file with no key, or with anything else, is refused without being repeated", async () => {
  await expect(read("# none yet\n")).rejects.toThrow("holds no key");
  await expect(read(`${KEY}\nsecret\n`)).rejects.toThrow(/keys:2: not an SSH public key$/);
});
