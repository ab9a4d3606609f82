import { expect, test } from "vitest";
import { PublishedChecksums } from "../../../src/sources/forge/checksums.js";
import { parseForgeProject } from "../../../src/sources/forge/project.js";
import { testContext } from "../../support/context.js";
import { startServer } from "../../support/server.js";

const [HASH, OTHER] = ["ab", "cd"].map((pair) => pair.repeat(32));

async function checksumOfTool(files) {
  const server = await startServer();
  const assets = Object.entries({ "tool.zip": "", ...files }).map(([name, body]) => ({
    name,
    url: server.serve(`/${name}`, body),
  }));
  const project = parseForgeProject("github:acme/tool", { CLYDE_GITHUB_API_URL: server.url });
  return new PublishedChecksums(await testContext(), project, { assets }).of(assets[0]);
}

test.each([
  ["tool_1.0_checksums.txt", `${OTHER}  my-tool.zip\n${OTHER}  tool.zip.sbom\n${HASH}  tool.zip\n`],
  ["SHA256SUMS", `${HASH.toUpperCase()} *./dist/tool.zip\r\n`],
  ["SHASUMS256.txt.asc", `-----BEGIN PGP SIGNED MESSAGE-----\n\n${HASH}  tool.zip\n`],
  ["sha256.sum", `${HASH} *tool.zip`],
  ["checksums-bsd", `BLAKE2s (tool.zip) = ${OTHER}\nSHA256 (tool.zip) = ${HASH}\n`],
  ["checksums", `tool.zip: ${HASH}`],
  ["tool.zip.sha256", HASH],
  ["tool.sha256", `${HASH}  tool.zip`],
  [
    "tool.zip.sha256sum",
    Buffer.from(`\uFEFFAlgorithm : SHA256\r\nHash      : ${HASH}\r\nPath      : C:\\a\\tool.zip`, "utf16le"),
  ],
])("the sha256 is read from %s", async (name, body) => {
  expect(await checksumOfTool({ [name]: body })).toBe(HASH);
});

test.each([
  ["checksums.txt", `${OTHER}  other.zip`],
  ["checksums.txt", `${OTHER}${OTHER}  tool.zip`],
  ["checksums.blake3.txt", `${OTHER}  tool.zip`],
  ["tool.zip.b3", OTHER],
  ["tool.sha256", `${OTHER}  target/release/tool`],
])("%s does not give the asset's sha256: %#", async (name, body) => {
  expect(await checksumOfTool({ [name]: body })).toBeUndefined();
});

test.each([
  [
    {
      checksums: `tool.zip  0a1b2c3d  ${OTHER}  ${HASH}\n`,
      checksums_hashes_order: "CRC32\nSHA3-256\nSHA-256\n",
    },
    HASH,
  ],
  [{ checksums: `| File | BLAKE3 | SHA256 |\n| tool.zip | ${OTHER} | ${HASH} |` }, HASH],
  [{ checksums: `tool.zip ${OTHER.slice(32)} ${HASH}` }, HASH],
  [{ checksums: `tool.zip ${OTHER} ${HASH}` }, undefined],
])("a table with several hashes to a line is read by its columns: %#", async (files, sha256) => {
  expect(await checksumOfTool(files)).toBe(sha256);
});

test("a checksum file that cannot be fetched is an error, not a missing checksum", async () => {
  await expect(checksumOfTool({ "checksums.txt": undefined })).rejects.toThrow("checksums.txt answered 404");
});
