import * as fs from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { writeFile } from "../support/scratch.js";
import { furnishedHome, lacks } from "../support/shells.js";
import { snapshotOf } from "../support/snapshot.js";

const DEAD_PID = 2 ** 22 + 1;

const activated = ({ prefix }, ...first) => ({
  PATH: [...first, join(prefix, "bin"), process.env.PATH].join(delimiter),
  CLYDE_INST_DIR: prefix,
});

async function homeWithTool() {
  const home = await homeWith(pkg("tool").release("1.0.0"));
  await home.ok("install", "tool");
  return home;
}

/** What is not ok, one "status check: message -> fix" each. The exit code must agree. */
async function complaints(home, env = activated(home)) {
  const { stdout, exitCode } = await home.clyde("doctor", "--json", { env });
  const { ok, checks } = JSON.parse(stdout);
  expect({ ok, exitCode }).toEqual(
    checks.some(({ status }) => status === "problem")
      ? { ok: false, exitCode: 1 }
      : { ok: true, exitCode: 0 },
  );
  return checks
    .filter(({ status }) => status !== "ok")
    .map(({ status, check, message, fix }) => `${status} ${check}: ${message} -> ${fix}`);
}

const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test("a healthy home passes every check", async () => {
  const home = await homeWithTool();
  const env = activated(home);

  const { checks, ...rest } = await home.json("doctor", { env });

  expect(rest).toEqual({ home: home.root, ok: true });
  expect(checks).toEqual(
    ["home", "leftovers", "activation", "path", "git", "stores", "database"].map((check) => ({
      check,
      status: "ok",
      message: expect.any(String),
      fix: null,
    })),
  );
  expect(await home.ok("doctor", "--quiet", { env })).toMatchObject({ stdout: "", stderr: "" });
});

test("without a home it names setup, and makes none", async () => {
  const home = await emptyHome();

  expect(await complaints(home)).toEqual(like(/^problem home: there is no home .*`clyde setup`/));
  expect(fs.existsSync(home.root)).toBe(false);
});

test("a home of the Rust Clyde is named and left alone", async () => {
  const home = await emptyHome();
  writeFile(join(home.root, "clyde.sqlite"), "");
  const before = snapshotOf(home.root);

  expect(await complaints(home)).toEqual(like(/^problem home: .*Rust Clyde.*`.*clyde.* setup`/));
  expect(snapshotOf(home.root)).toEqual(before);
});

test("a home that is not activated gets the line for the user's shell", async () => {
  const home = await furnishedHome();

  const { exitCode, stdout } = await home.clyde("doctor", { env: { SHELL: "/bin/fish" } });

  expect(exitCode).toBe(1);
  expect(stdout).toMatch(/^problem +activation .* is not on PATH\n +fix: run `source .*activate\.fish/m);
  expect(await complaints(home, { PATH: activated(home).PATH })).toEqual(like(/^warning .*CLYDE_INST_DIR/));
});

test.skipIf(lacks())("a system tool that comes first on PATH is named, but not a link to ours", async () => {
  const home = await homeWithTool();
  const rival = home.write("system/tool", script("0.1.0"), 0o755);
  home.write("inert/tool", "not executable");
  fs.symlinkSync(join(home.prefix, "bin"), join(home.userHome, "linked"));

  expect(await complaints(home, activated(home, join(home.userHome, "system")))).toEqual([
    expect.stringContaining(`problem path: ${rival} shadows ${home.prefix}/bin/tool`),
  ]);
  expect(await complaints(home, activated(home, "inert", "linked", "system"))).toEqual([]);
});

test("missing git is a problem only for a home with a git store", async () => {
  const withoutGit = (home) => complaints(home, { ...activated(home), PATH: join(home.prefix, "bin") });

  expect(await withoutGit(await homeWithTool())).toEqual(like(/^problem git: .*main.*install git/));
  expect(await withoutGit(await furnishedHome())).toEqual(like(/^warning git: /));
});

const remove = (path) => (home) => fs.rmSync(join(home.root, path), { recursive: true });
const write = (path, content) => (home) => writeFile(join(home.root, path), content);

test.each([
  [/^problem activation: the home lacks scripts.activate\.sh/, remove("scripts/activate.sh")],
  [/^warning activation: edited/, write("scripts/activate.sh", "# mine")],
  [/^problem database: tool 1\.0\.0 is missing bin\/tool/, remove("inst/bin/tool")],
  [/^problem stores: the main store is gone/, remove("store")],
  [/^warning stores: .*local changes: notes\.txt/, write("store/notes.txt", "")],
  [/^problem database: the history entry .* is damaged/, write("history/1/entry.json", "{")],
])("the fix works for %s", async (finding, damage) => {
  const home = await homeWithTool();
  damage(home);

  const found = await complaints(home);
  expect(found).toEqual(like(finding));
  await home.ok(.../-> .*?`clyde (.*?)`/.exec(found[0])[1].split(" "));
  // Work that a fix sets aside is a leftover of its own.
  fs.rmSync(join(home.root, "saved"), { recursive: true, force: true });

  expect(await complaints(home)).toEqual([]);
});

test.each([
  ["db/installed.json", "{", /^problem database: .* is damaged/],
  ["db/installed.json", '{"format": 99}', /^problem database: .*newer/],
  ["db/records/1-tool.json", "", /^problem database: the database record .* is damaged/],
  ["stores.json", "[", /^problem stores: the store list .* is damaged/],
  ["store/.git/HEAD", "nonsense", /^problem stores: git cannot read the main store/],
  ["work/transaction/journal.json", "{", /^problem leftovers: the journal .* is damaged/],
  [`scripts/activate.sh.${DEAD_PID}-abc.tmp`, "", /^warning leftovers: .*\.tmp was left/],
  ["saved/2/bin/tool", "mine", /^warning leftovers: .*files that you edited/],
])("%s holding '%s' is reported once, and left as it is", async (path, content, finding) => {
  const home = await homeWithTool();
  const file = writeFile(join(home.root, path), content);

  expect(await complaints(home)).toEqual(like(finding));
  expect(fs.readFileSync(file, "utf8")).toBe(content);
});

test("a lost database is a problem, not a new home", async () => {
  const home = await homeWithTool();
  remove("db/installed.json")(home);

  expect(await complaints(home)).toEqual(like(/^problem database: .*it is missing/));
});

test("a broken package file and a removed store are warnings", async () => {
  const home = await homeWithTool();
  home.write("mine/packages/broken.yaml", "name: [");
  await home.ok("store", "add", "mine", join(home.userHome, "mine"));
  await home.ok("store", "remove", "main");

  expect(await complaints(home)).toEqual(
    like(/^warning stores: the mine store skipped broken/, /^warning stores: tool cannot be upgraded/),
  );
});

test("what a killed install left is cleared, as by any command", async () => {
  const home = await homeWithTool();
  write("work/staging/0", "half a file")(home);

  expect(await complaints(home)).toEqual([]);
  expect(fs.existsSync(join(home.root, "work"))).toBe(false);
});
