// Makes the files that src/loader reads.
import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build, transform } from "esbuild";

/** The program as CommonJS functions, split at each `import()`, and the folders of the packages in it. */
export async function splitProgram(options) {
  // esbuild splits only ES modules, and Node starts faster without its ES module loader.
  const { outputFiles, metafile } = await build({
    ...options,
    format: "esm",
    splitting: true,
    outdir: "chunks",
    entryNames: "[name]",
    write: false,
    metafile: true,
  });
  const chunks = await Promise.all(
    outputFiles.map(async ({ path, text }) => {
      const { code } = await transform(text, {
        format: "cjs",
        minifyWhitespace: true,
        minifySyntax: true,
        target: options.target,
        supported: { "dynamic-import": false },
      });
      return [
        basename(path),
        `(function (require, module, exports, __dirname, __filename) {"use strict";\n${withCheapNamespaces(code)}\n});\n`,
      ];
    }),
  );
  const folders = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return { chunks, packages: [...new Set(folders)].sort() };
}

/** esbuild copies every export of a built-in module to make its namespace, at each start. Inheriting them is free. */
function withCheapNamespaces(code) {
  const namespace = "((module)=>Object.create(module,{default:{value:module}}))";
  return code.replace(
    /__toESM\((require\("node:(?:fs|os|path|process|zlib)"\))(?:,1)?\)/g,
    `${namespace}($1)`,
  );
}

export function packOf(entries) {
  const spans = {};
  let size = 0;
  const parts = entries.map(([name, content]) => {
    const bytes = Buffer.from(content);
    spans[name] = [size, bytes.length];
    size += bytes.length;
    return bytes;
  });
  return { bytes: Buffer.concat(parts), spans };
}

export function codeCacheOf(chunks, key) {
  // Every function is compiled now. The flag is put back because V8 rejects a cache made under other flags.
  setFlagsFromString("--no-lazy");
  const scripts = chunks.map(([name, source]) => [name, new Script(source, { filename: `clyde/${name}` })]);
  setFlagsFromString("--lazy");
  const { bytes, spans } = packOf(scripts.map(([name, script]) => [name, script.createCachedData()]));
  const header = Buffer.from(JSON.stringify({ key, size: bytes.length, spans }));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(header.length);
  return Buffer.concat([length, header, bytes]);
}
