// Commands that change nothing, beside Node's own start; and the cost of indexing.
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../.build/source-id.mjs";
import { compared, samplesOf, timed } from "./measure.mjs";
import { clyde, remove, run, scratch, sha256Of, smallFilesAsset, userWanting, write } from "./workspace.mjs";

const PUBLIC_STORE = join(ROOT, "..", "shared", "clyde-store", "packages");
const COMMANDS = ["list", "search grep", "show mise", "sync", "upgrade"];
const PLATFORMS = ["x86_64", "aarch64"].flatMap((arch) =>
  ["linux", "macos", "windows"].map((os) => `${arch}-${os}`),
);
/** The public store's mean. */
const RELEASES_EACH = 23;

function commit(store) {
  run("git", ["add", "--all"], store);
  run(
    "git",
    ["-c", "user.name=bench", "-c", "user.email=bench@example.com", "commit", "--quiet", "--message=Publish"],
    store,
  );
}

function gitStore(copies) {
  const store = scratch();
  for (const entry of readdirSync(PUBLIC_STORE)) {
    const text = readFileSync(join(PUBLIC_STORE, entry, entry.endsWith(".yaml") ? "" : "index.yaml"), "utf8");
    for (let copy = 0; copy < copies; copy++) {
      const name = `${entry.replace(/\.yaml$/, "")}${copy === 0 ? "" : `-${copy}`}`;
      write(join(store, "packages", `${name}.yaml`), text.replace(/^name: .*/m, `name: ${name}`));
    }
  }
  run("git", ["init", "--quiet"], store);
  commit(store);
  return store;
}

function homeWithFiftyPackages(server, store, filesEach) {
  const asset = {
    url: `${server}/${smallFilesAsset(filesEach)}`,
    sha256: sha256Of(smallFilesAsset(filesEach)),
  };
  const release = Object.fromEntries(PLATFORMS.map((platform) => [platform, asset]));
  const releases = Object.fromEntries(
    Array.from({ length: RELEASES_EACH }, (_, minor) => [`1.${minor}.0`, release]),
  );
  const home = userWanting(Array.from({ length: 50 }, (_, index) => ({ name: `tool${index}`, releases })));
  timed(clyde(home, ["setup", "--url", store]));
  timed(clyde(home, ["sync"]));
  run("sync", []);
  return home;
}

function hasPublicStore() {
  if (!existsSync(PUBLIC_STORE)) console.error("skipped: this case needs ../shared/clyde-store");
  return existsSync(PUBLIC_STORE);
}

export function* queries(server) {
  if (!hasPublicStore()) return;
  for (const [suffix, copies, filesEach, target] of [
    ["", 1, 10, 1.5],
    [", large", 10, 2000, 2],
  ]) {
    const home = homeWithFiftyPackages(server, gitStore(copies), filesEach);
    const node = { ...clyde(home, []), args: ["-e", "0"] };
    const [baseline, ...times] = samplesOf(
      41,
      [node, ...COMMANDS.map((line) => clyde(home, line.split(" ")))].map((process) => () => timed(process)),
    );
    for (const [index, line] of COMMANDS.entries()) {
      yield {
        name: `\`${line}\`${suffix}`,
        ...compared(times[index], baseline),
        against: "`node -e 0`",
        target,
      };
    }
  }
}

export function* registry() {
  const source = join(ROOT, "..", "shared", "aqua", "registry.yaml");
  if (!existsSync(source)) return console.error("skipped: this case needs ../shared/aqua");
  const [store, home] = [scratch(), scratch()];
  cpSync(source, join(store, "registry.yaml"));
  timed(clyde(home, ["store", "add", "aqua", store]));
  const [baseline, search] = samplesOf(21, [
    () => timed({ ...clyde(home, []), args: ["-e", "0"] }),
    () => timed(clyde(home, ["search", "jq"])),
  ]);
  yield {
    name: "`search jq`, aqua registry",
    ...compared(search, baseline),
    against: "`node -e 0`",
    target: 2,
  };
}

export function* indexing() {
  if (!hasPublicStore()) return;
  const [store, home] = [gitStore(1), scratch()];
  const time = (...args) => timed(clyde(home, args));
  time("setup", "--url", store);
  const checkout = join(home, "clyde", "store");
  const search = () => time("search", "grep");
  const [whole, afterChange, unchanged] = samplesOf(9, [
    () => {
      remove(join(home, "clyde", "index"));
      return search();
    },
    () => {
      appendFileSync(join(store, "packages", "ripgrep.yaml"), "# changed\n");
      commit(store);
      // As `update` moves the checkout. Done here, so that git's time is not taken for indexing.
      run("git", ["pull", "--quiet", "--ff-only"], checkout);
      return search();
    },
    search,
  ]);
  const beyondSearch = (times) => times.map((time, round) => time - unchanged[round]);
  yield {
    name: "Indexing one changed package",
    ...compared(beyondSearch(afterChange), beyondSearch(whole)),
    against: "the whole store",
    target: 0.1,
  };
}
