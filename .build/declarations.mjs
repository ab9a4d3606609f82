import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { ROOT } from "./source-id.mjs";

/** Writes the library's types: index.d.ts and what it imports, and none of the internals. */
export function writeDeclarations(folder) {
  const all = join(ROOT, ".cache", "types");
  const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", all];
  execFileSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), ...flags], {
    cwd: ROOT,
    stdio: ["ignore", 2, 2],
  });
  const files = new Set(["index.d.ts"]);
  for (const file of files) {
    const text = readFileSync(join(all, file), "utf8");
    for (const [, module] of text.matchAll(/from "(\..+)\.js"/g))
      files.add(posix.join(posix.dirname(file), `${module}.d.ts`));
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  // They describe index.cjs, which `import` and `require` share.
  writeFileSync(join(folder, "package.json"), '{ "type": "commonjs" }\n');
}
