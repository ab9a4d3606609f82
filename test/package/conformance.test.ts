import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parsePlatform } from "../../src/package/platform/platform.js";
import { installRuleFor, selectAsset } from "../../src/package/select-release.js";
import { normaliseRequirement, satisfies } from "../../src/package/version/requirement.js";
import { FolderStore } from "../../src/sources/store/folder-store.js";
import { testContext } from "../support/context.js";
import { SHARED } from "../support/scratch.js";

const linesOf = (bytes) => bytes.toString().trimEnd().split("\n");

describe.skipIf(!existsSync(join(SHARED, "conformance")))(
  "against Clyde's own answers (needs ../shared)",
  () => {
    test("requirements are displayed and matched as Cargo does", () => {
      const rows = linesOf(readFileSync(join(SHARED, "conformance/requirements.tsv")))
        .slice(1)
        .map((line) => line.split("\t"));

      const ours = rows.map(([requirement, , version]) => [
        requirement,
        normaliseRequirement(requirement),
        version,
        String(satisfies(version, requirement)),
      ]);

      expect(rows).toHaveLength(2208);
      expect(ours).toEqual(rows);
    });

    test("every release resolves alike, but for emulation and placeholder checksums", async () => {
      const rows = linesOf(gunzipSync(readFileSync(join(SHARED, "conformance/resolutions.jsonl.gz")))).map(
        (line) => JSON.parse(line),
      );
      const store = new FolderStore(await testContext(), "main", join(SHARED, "clyde-store"));
      const definitions = new Map(
        await Promise.all(store.names().map(async (name) => [name, (await store.load(name)).definition])),
      );
      const byKey = new Map(rows.map((row) => [`${row.package} ${row.version} ${row.platform}`, row]));
      const tally = { same: 0, emulated: 0, placeholder: 0 };

      for (const row of rows) {
        const definition = definitions.get(row.package);
        const platform = parsePlatform(row.platform);
        const selection = selectAsset(
          definition,
          definition.releases.find(({ version }) => version === row.version),
          platform,
        );
        const {
          asset,
          rule = installRuleFor(definition, row.version, platform),
          emulated,
        } = typeof selection === "string" ? {} : selection;
        const kind = emulated ? "emulated" : row.sha256 === "0" ? "placeholder" : "same";
        const { url, sha256, strip, files, extra_files } = emulated
          ? byKey.get(`${row.package} ${row.version} x86_64-${platform.os}`)
          : row;
        const label = `${row.package} ${row.version} ${row.platform}`;

        if (emulated) expect(row.url, label).toBeNull();
        expect(asset, label).toEqual(url === null || kind === "placeholder" ? undefined : { url, sha256 });
        expect([rule?.strip ?? null, rule?.files ?? null, rule?.extraFiles ?? null], label).toEqual([
          strip,
          files,
          extra_files,
        ]);
        tally[kind]++;
      }
      expect(tally).toEqual({ same: 20864, emulated: 1305, placeholder: 28 });
    });
  },
);
