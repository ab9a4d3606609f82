// An empty home to installed tools, beside mise.
import { existsSync, readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { compared, peakMegabytes, samplesOf, timed } from "./measure.mjs";
import { packed, TOOLS } from "./real-tools.mjs";
import { ASSETS, clyde, remove, run, scratch, sha256Of, userWanting, write } from "./workspace.mjs";

const MISE = "@jdxcode/mise-linux-x64@2026.9.15";
const ROUNDS = 7;

const repacked = (extension, command, args) => (spec) => {
  const name = packed(spec).replace(/tgz$/, extension);
  if (!existsSync(join(ASSETS, name))) {
    const folder = scratch();
    run("tar", ["xf", join(ASSETS, packed(spec))], folder);
    run(command, [...args, join(ASSETS, `part-${name}`), "package"], folder);
    renameSync(join(ASSETS, `part-${name}`), join(ASSETS, name));
  }
  return name;
};

export function toolsAt(base, tools, assetOf) {
  return tools.map(([name, spec]) => ({
    name,
    url: `${base}/${assetOf(spec)}`,
    sha256: sha256Of(assetOf(spec)),
  }));
}

export function miseExecutable() {
  const folder = scratch();
  run("tar", ["xf", join(ASSETS, packed(MISE))], folder);
  return join(folder, "package", "bin", "mise");
}

/** Also checks that the work was done, and leaves no dirty pages for the next run to flush. */
function timedInstall(process, installs, count) {
  const elapsed = timed(process);
  if (readdirSync(join(process.cwd, installs)).filter((name) => !name.startsWith(".")).length !== count) {
    throw new Error(`${process.command} did not install ${count} tools`);
  }
  remove(process.cwd);
  run("sync", []);
  return elapsed;
}

/** A user whose home folder, and working folder, lists these tools for mise. */
export function miseUser(tools) {
  const home = scratch();
  const lines = tools.map(
    ({ name, url, sha256 }) =>
      `"http:${name}" = { version = "1.0.0", url = "${url}", checksum = "sha256:${sha256}" }`,
  );
  write(join(home, "mise.toml"), `[tools]\n${lines.join("\n")}\n`);
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    CI: "1",
    MISE_YES: "1",
    MISE_TRUSTED_CONFIG_PATHS: home,
    MISE_USE_VERSIONS_HOST: "0",
    // A closed port, so that it contacts nothing but our server.
    https_proxy: "http://127.0.0.1:9",
  };
  return { cwd: home, env };
}

function miseInstall(command, tools) {
  return timedInstall(
    { command, args: ["install"], ...miseUser(tools) },
    ".local/share/mise/installs",
    tools.length,
  );
}

export async function* bootstrap(server) {
  const mise = miseExecutable();
  const cases = [
    ["Bootstrap, unshaped", 0.65, toolsAt(server, TOOLS, packed)],
    ["Bootstrap, shaped", 0.45, toolsAt(`${server}/shaped`, TOOLS, packed)],
    ["Four tools as .tar.xz", 1, toolsAt(server, TOOLS.slice(0, 4), repacked("tar.xz", "tar", ["cJf"]))],
    ["Four tools as .zip", 1, toolsAt(server, TOOLS.slice(0, 4), repacked("zip", "zip", ["-qr"]))],
  ];
  for (const [name, target, tools] of cases) {
    const [ours, baseline] = samplesOf(ROUNDS, [
      () => timedInstall(clyde(userWanting(tools), ["sync"]), "clyde/inst/opt", tools.length),
      () => miseInstall(mise, tools),
    ]);
    yield { name, ...compared(ours, baseline), against: "mise", target };
  }
  for (const [name, , tools] of cases.slice(0, 2)) {
    yield { name, megabytes: await peakMegabytes(clyde(userWanting(tools), ["sync", "--quiet"])) };
  }
}
