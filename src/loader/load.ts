// The first code to run. The program is many small chunks packed in one file, beside V8's compiled form of
// each, so that a command reads only the chunks it uses and compiles none. This file is built for old Nodes
// too, so that they get a sentence rather than a syntax error.
import { basename } from "node:path";
import { Script } from "node:vm";
import { requireBuiltin } from "./lazy-builtins.js";
import { openCodeCache, openPack, type Span } from "./packed-files.js";

declare const BUILD: { id: string };
declare const ENTRY: "clyde" | "clydetools" | "thread";
declare const CHUNKS: Readonly<Record<string, Span>>;

const OLDEST_NODE = 20;

function start(): void {
  const standalone = __filename === process.execPath;
  const readSource = openPack("program.cjs", standalone);
  const readCompiled = openCodeCache(BUILD.id, standalone);
  const loaded = new Map<string, { exports: unknown }>();

  const load = (specifier: string): unknown => {
    const known = loaded.get(specifier);
    if (known) return known.exports;
    const isChunk = specifier.startsWith("./");
    const module = { exports: isChunk ? {} : requireBuiltin(specifier) };
    loaded.set(specifier, module);
    if (isChunk) {
      const name = specifier.slice(2);
      const source = readSource(CHUNKS[name] as Span).toString();
      const script = new Script(source, { filename: `clyde/${name}`, cachedData: readCompiled(name) });
      script.runInThisContext()(load, module, module.exports, __dirname, __filename);
    }
    return module.exports;
  };

  if (ENTRY === "thread") return void load("./staging-thread.js");
  const command = standalone && /^clydetools/i.test(basename(process.execPath)) ? "clydetools" : ENTRY;
  const { main } = load("./main.js") as { main(command: string, argv: string[]): Promise<number> };
  // If the event loop empties before `main` settles, that must not pass for success.
  process.exitCode = 1;
  main(command, process.argv.slice(2)).then((exitCode) => {
    process.exitCode = exitCode;
    // All is done and written, so there is no need to wait while Node takes itself apart. A Windows console writes later.
    if (process.platform !== "win32") process.exit();
  });
}

if (Number.parseInt(process.versions.node, 10) >= OLDEST_NODE) start();
else {
  console.error(
    `error: clyde needs Node ${OLDEST_NODE} or later, not ${process.versions.node}; upgrade Node, or use the standalone executable`,
  );
  process.exitCode = 1;
}
