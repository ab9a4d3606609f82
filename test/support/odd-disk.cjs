// Preloaded into the built command. TEST_DISK says how the disk under CLYDE_HOME behaves:
//   brim        it is full, and has only the room that the command frees
//   fold        it ignores case, and a rename onto a file keeps that file's spelling
//   stuck:TEXT  no rename works on a path that holds TEXT
const fs = require("node:fs");
const { basename, dirname, join } = require("node:path");

const [kind, text] = process.env.TEST_DISK.split(":");
const real = { ...fs };
const BLOCK = 4096;

const isInHome = (path) => typeof path === "string" && path.startsWith(`${process.env.CLYDE_HOME}/`);
const failure = (code, syscall) =>
  Object.assign(new Error(`${code}: injected, ${syscall}`), { code, syscall });

function wrap(names, before) {
  for (const name of names) {
    const inner = fs[name];
    fs[name] = (...args) => inner(...(before(args, name) ?? args));
  }
}

function usage(path) {
  const stats = real.lstatSync(path);
  if (!stats.isDirectory()) return (Math.ceil(stats.size / BLOCK) * BLOCK) / stats.nlink;
  return real.readdirSync(path).reduce((sum, name) => sum + usage(join(path, name)), BLOCK);
}

function spelled(path) {
  if (!isInHome(path)) return path;
  const folder = spelled(dirname(path));
  const names =
    real.existsSync(folder) && real.statSync(folder).isDirectory() ? real.readdirSync(folder) : [];
  return join(
    folder,
    names.find((name) => name.toLowerCase() === basename(path).toLowerCase()) ?? basename(path),
  );
}

if (kind === "brim") {
  const capacity = usage(process.env.CLYDE_HOME);
  const free = () => capacity - usage(process.env.CLYDE_HOME);
  const needs = {
    mkdirSync: ([path]) => (real.existsSync(path) ? 0 : BLOCK),
    writeSync: ([descriptor, data]) => (descriptor > 2 ? data.length : 0),
    writeFileSync: ([, data]) => Buffer.byteLength(data),
    copyFileSync: ([from]) => usage(from),
  };
  wrap(Object.keys(needs), (args, name) => {
    if (needs[name](args) > Math.max(0, free())) throw failure("ENOSPC", name);
  });
  fs.statfsSync = () => ({ bsize: BLOCK, blocks: capacity / BLOCK, bavail: free() / BLOCK });
} else if (kind === "fold") {
  const verbs =
    "access chmod copyFile exists link lstat mkdir open readdir readlink rename rm rmdir stat unlink";
  wrap(
    verbs.split(" ").map((verb) => `${verb}Sync`),
    (args) => args.map(spelled),
  );
} else {
  wrap(["renameSync"], (args, name) => {
    if (args.some((path) => path.includes(text))) throw failure("EIO", name);
  });
}
