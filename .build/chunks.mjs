// Makes the files that src/loader reads.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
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
    plugins: [await sharedStart(options, "src/cli/run-program.ts")],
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

/**
 * esbuild groups modules by which `import()` reaches them, and so would cut those that every command loads into
 * twenty chunks. Making all our other modules import them keeps them in one.
 */
async function sharedStart(options, start) {
  const { metafile } = await build({
    ...options,
    entryPoints: [start],
    write: false,
    metafile: true,
    logLevel: "silent",
  });
  const always = new Set([start]);
  for (const file of always) {
    for (const { path, kind, external } of metafile.inputs[file].imports) {
      if (kind !== "dynamic-import" && !external) always.add(path);
    }
  }
  const absolute = (path) => join(options.absWorkingDir, path);
  const exempt = new Set([...always].map(absolute));
  const withImport = ({ path }) =>
    exempt.has(path) || !path.startsWith(absolute("src"))
      ? undefined
      : { contents: `import ${JSON.stringify(absolute(start))};${readFileSync(path, "utf8")}`, loader: "ts" };
  return { name: "shared-start", setup: ({ onLoad }) => onLoad({ filter: /\.ts$/ }, withImport) };
}

/** esbuild copies every export of a module to make its namespace, at each start. Our own need no copy, and a built-in's can be inherited. */
function withCheapNamespaces(code) {
  const namespace = "((module)=>Object.create(module,{default:{value:module}}))";
  return code
    .replace(/__toESM\((require\("node:(?:fs|os|path|process|zlib)"\))(?:,1)?\)/g, `${namespace}($1)`)
    .replace(/__toESM\((require\("\.\/[^"]+"\))\)/g, "$1")
    .replace("module.exports=__toCommonJS(stdin_exports)", "module.exports=stdin_exports");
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
