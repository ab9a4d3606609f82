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

/** Each `resources/NAME.ts` computes, once, what the program reads from `NAME.json`. */
async function buildResource(file) {
  const name = file.replace(/\.ts$/, "");
  const script = join(ROOT, ".cache", "resources", `${name}.cjs`);
  await bundle(`.build/resources/${file}`, script);
  const compute = createRequire(import.meta.url)(script).default;
  writeFileSync(join(dist, `${name}.json`), JSON.stringify(await compute(ROOT)));
}

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
await Promise.all([
  bundle("src/cli/main.ts", join(dist, "program.cjs")),
  ...readdirSync(join(ROOT, ".build", "resources")).map(buildResource),
]);
for (const command of ["clyde", "clydetools"]) {
  const start = `require("./program.cjs").main("${command}", process.argv.slice(2)).then((code) => { process.exitCode = code; });`;
  writeFileSync(join(dist, `${command}.cjs`), `#!/usr/bin/env node\n${start}\n`, { mode: 0o755 });
}
writeFileSync(join(dist, "build-id"), id);
