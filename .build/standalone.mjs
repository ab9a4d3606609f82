// Usage: standalone.mjs [ARCH-OS...]. Each executable is Node, of the version that runs this, with dist/ inside.
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { inject } from "postject";
import { exeOf, HOST, nodeExecutable, nodeLicence, publishedVersions, RUNTIMES } from "./node-runtime.mjs";
import { ROOT } from "./source-id.mjs";

const dist = join(ROOT, "dist");
const NOT_RESOURCES = ["clyde.cjs", "clydetools.cjs", "index.cjs"];

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

/** npm lacks some versions for some platforms. The Node that runs this will do if it needs no library of its own. */
function runtimeFor(platform) {
  try {
    return nodeExecutable(platform, process.versions.node);
  } catch (error) {
    const isSelfContained = !Object.entries(process.config.variables).some(
      ([name, value]) => name.startsWith("node_shared") && value === true,
    );
    if (platform === HOST && isSelfContained) {
      console.error(`warning: ${error.message}; using ${process.execPath}`);
      return process.execPath;
    }
    const others = publishedVersions(platform).slice(-3).join(", ");
    throw new Error(
      `${error.message}; build on that platform, or with another Node${others && `: npm has ${others}`}`,
    );
  }
}

/** Node's symbol table is a seventh of it, and serves only native debuggers. A `strip` knows only some CPUs. */
function stripSymbols(platform, file) {
  const tools = ["strip", `${platform}-gnu-strip`, "llvm-strip"];
  if (!tools.some((tool) => spawnSync(tool, [file]).status === 0))
    console.error(
      `warning: ${platform} keeps its symbols, because none of ${tools.join(", ")} can remove them`,
    );
}

function blobFor(platform, folder) {
  const isAsset = (name) =>
    name.endsWith(".cache") ? platform === HOST : /\.(cjs|json)$/.test(name) && !NOT_RESOURCES.includes(name);
  const assets = fs.readdirSync(dist).filter(isAsset);
  // Relative, because the blob records the main script's path.
  const config = {
    main: "clyde.cjs",
    output: join(folder, "blob"),
    disableExperimentalSEAWarning: true,
    assets: Object.fromEntries(assets.map((name) => [name, name])),
  };
  fs.writeFileSync(join(folder, "config.json"), JSON.stringify(config));
  execFileSync(process.execPath, ["--experimental-sea-config", join(folder, "config.json")], {
    cwd: dist,
    stdio: "pipe",
  });
  return fs.readFileSync(config.output);
}

/** Tells whether there is a codesign to run. */
function codesign(...args) {
  const { error, status } = spawnSync("codesign", args, { stdio: "inherit" });
  if (error?.code === "ENOENT") return false;
  if (status !== 0) throw new Error(`codesign ${args.join(" ")} failed`);
  return true;
}

async function buildFor(platform, folder) {
  const [clyde, clydetools] = ["clyde", "clydetools"].map((name) => join(folder, exeOf(platform, name)));
  const result = join(dist, "standalone", platform);
  const isMac = platform.endsWith("-macos");
  fs.copyFileSync(runtimeFor(platform), clyde);
  fs.chmodSync(clyde, 0o755);
  // Before the injection, whose layout `strip` would break.
  if (platform.endsWith("-linux")) stripSymbols(platform, clyde);
  if (isMac) codesign("--remove-signature", clyde);
  await inject(clyde, "NODE_SEA_BLOB", blobFor(platform, folder), {
    sentinelFuse: "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2",
    machoSegmentName: "NODE_SEA",
  });
  if (isMac && !codesign("--sign", "-", clyde))
    console.error(
      `warning: ${platform} is unsigned; on a Mac, run \`codesign --force --sign -\` on each file`,
    );
  fs.copyFileSync(clyde, clydetools, fs.constants.COPYFILE_FICLONE);
  const notices = [join(ROOT, "LICENSE"), join(dist, "NOTICES.txt"), nodeLicence(process.versions.node)];
  fs.writeFileSync(
    join(folder, "NOTICES.txt"),
    notices.map((path) => fs.readFileSync(path, "utf8")).join("\n\n"),
  );
  for (const name of ["blob", "config.json"]) fs.rmSync(join(folder, name));
  fs.rmSync(result, { recursive: true, force: true });
  fs.renameSync(folder, result);
  console.error(`Built ${result}`);
}

const platforms =
  process.argv.length > 2 ? process.argv.slice(2) : [HOST ?? `${process.arch}-${process.platform}`];
for (const platform of platforms.filter((platform) => !Object.hasOwn(RUNTIMES, platform)))
  fail(`there is no Node runtime for ${platform}; choose from ${Object.keys(RUNTIMES).join(", ")}`);
await import("node:sea").catch(() => fail("building an executable takes Node 20.12 or later; upgrade Node"));

for (const platform of platforms) {
  const folder = join(dist, "standalone", `${platform}.part`);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  try {
    await buildFor(platform, folder);
  } catch (error) {
    console.error(`error: cannot build ${platform}: ${error.message}`);
    fs.rmSync(folder, { recursive: true, force: true });
    process.exitCode = 1;
  }
}
