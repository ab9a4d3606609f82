import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT, sourceId } from "./source-id.mjs";

const dist = join(ROOT, "dist");
const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const id = sourceId();

const bundle = (entry, outfile) =>
  build({
    entryPoints: [join(ROOT, entry)],
    outfile,
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    // unzipper imports it without declaring it, for a feature that we do not use.
    external: ["@aws-sdk/client-s3"],
    define: { BUILD: JSON.stringify({ version, id }) },
    logLevel: "warning",
  });

async function compileStarterStore() {
  const parser = join(ROOT, ".cache", "parse-package.cjs");
  await bundle("src/package/parse-package.ts", parser);
  const { parsePackage } = createRequire(import.meta.url)(parser);
  const folder = join(ROOT, "store-schema", "starter");
  const files = readdirSync(folder).filter((name) => name.endsWith(".yaml"));
  const definitions = files
    .sort()
    .map((name) => parsePackage(readFileSync(join(folder, name), "utf8"), name, 100));
  writeFileSync(join(dist, "starter.json"), JSON.stringify(definitions));
}

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
await Promise.all([bundle("src/cli/main.ts", join(dist, "program.cjs")), compileStarterStore()]);
for (const command of ["clyde", "clydetools"]) {
  const start = `require("./program.cjs").main("${command}", process.argv.slice(2)).then((code) => { process.exitCode = code; });`;
  writeFileSync(join(dist, `${command}.cjs`), `#!/usr/bin/env node\n${start}\n`, { mode: 0o755 });
}
writeFileSync(join(dist, "build-id"), id);
