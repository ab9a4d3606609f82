import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { builtinModules, createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { codeCacheOf, packOf, splitProgram } from "./chunks.mjs";
import { writeDeclarations } from "./declarations.mjs";
import { ROOT, sourceId } from "./source-id.mjs";

const dist = join(ROOT, "dist");
const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const id = sourceId();

const OPTIONS = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  // Libraries import these for features that we never use: unzipper's S3 source, cosmiconfig's own loaders.
  external: ["@aws-sdk/client-s3", "typescript", "import-fresh", "js-yaml", "parse-json"],
  alias: { "make-fetch-happen": "./.build/no-http-client.cjs" },
  define: { BUILD: JSON.stringify({ version, id }) },
  logLevel: "warning",
};

/** Runs TypeScript at build time. */
async function importSource(entry) {
  const outfile = join(ROOT, ".cache", "build", `${entry.replaceAll("/", "_")}.cjs`);
  await build({ ...OPTIONS, entryPoints: [entry], outfile });
  return createRequire(import.meta.url)(outfile);
}

/** Each `resources/NAME.ts` computes, once, what the program reads from `NAME.json`. */
async function buildResource(file) {
  const compute = (await importSource(`.build/resources/${file}`)).default;
  writeFileSync(join(dist, file.replace(/\.ts$/, ".json")), JSON.stringify(await compute(ROOT)));
}

async function buildCommands() {
  const { chunks, packages } = await splitProgram({
    ...OPTIONS,
    entryPoints: ["src/cli/main.ts", "src/pipeline/threads/staging-thread.ts"],
  });
  const program = packOf(chunks);
  const { codeCacheKey } = await importSource("src/loader/packed-files.ts");
  writeFileSync(join(dist, "program.cjs"), program.bytes);
  writeFileSync(join(dist, "program.cache"), codeCacheOf(chunks, codeCacheKey(id)));
  writeFileSync(join(ROOT, ".cache", "bundled-packages.json"), JSON.stringify(packages));
  for (const entry of ["clyde", "clydetools", "thread"]) {
    await build({
      ...OPTIONS,
      entryPoints: ["src/loader/load.ts"],
      outfile: join(dist, `${entry}.cjs`),
      target: "node10",
      supported: { "node-colon-prefix-require": false },
      banner: { js: entry === "thread" ? "" : "#!/usr/bin/env node" },
      define: {
        ...OPTIONS.define,
        BUILTINS: JSON.stringify(builtinModules),
        ENTRY: JSON.stringify(entry),
        CHUNKS: JSON.stringify(program.spans),
      },
    });
    chmodSync(join(dist, `${entry}.cjs`), 0o755);
  }
}

mkdirSync(dist, { recursive: true });
for (const name of readdirSync(dist)) {
  if (name !== "standalone") rmSync(join(dist, name), { recursive: true });
}
await Promise.all([
  buildCommands(),
  build({ ...OPTIONS, entryPoints: ["src/index.ts"], outfile: join(dist, "index.cjs") }),
  ...readdirSync(join(ROOT, ".build", "resources")).map(buildResource),
]);
writeDeclarations(join(dist, "types"));
await import("./notices.mjs");
writeFileSync(join(dist, "build-id"), id);
