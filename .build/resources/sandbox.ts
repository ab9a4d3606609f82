import { createRequire } from "node:module";
import { join } from "node:path";
import type * as esbuild from "esbuild";

/** The code of the thread that runs `fetch.js`. It holds all of QuickJS, which no other command should load. */
export default async function bundleSandbox(root: string): Promise<string | undefined> {
  // esbuild cannot be bundled into this script.
  const { build } = createRequire(join(root, "package.json"))("esbuild") as typeof esbuild;
  const { outputFiles } = await build({
    entryPoints: [join(root, "src/authoring/script/sandbox-thread.ts")],
    bundle: true,
    minify: true,
    charset: "utf8",
    platform: "node",
    target: "node20",
    write: false,
  });
  return outputFiles[0]?.text;
}
