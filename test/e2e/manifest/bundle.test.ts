import { readdirSync, readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { emptyHome } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { anotherMachine, projectWith, WITHOUT_GIT } from "../../support/project.js";
import { sha256, tarOf } from "../../support/tarball.js";

const tool = (name) => pkg(name).release("1.0.0");
const assetsIn = (folder) => readdirSync(folder).filter((name) => /^[0-9a-f]{64}$/.test(name));

test.each(["tools.tar", "tools.tar.gz", "tools/"])(
  "%s installs with no network and no git",
  async (output) => {
    const first = await projectWith(
      pkg("app", { depends: { lib: "*" } }).release("1.0.0"),
      tool("lib"),
      tool("helm"),
    );
    first.declare("packages: [app]\ngroups: {k8s: [helm]}");
    await first.ok("bundle", "--output", output);
    await first.ok("sync", "--locked", "--group", "k8s");
    const second = await emptyHome({ server: first.server });
    rmSync(first.store.folder, { recursive: true });
    first.server.requests.length = 0;

    await second.ok("sync", "--from", first.path(output), "--group", "k8s", WITHOUT_GIT);

    expect(second.snapshot()).toEqual(first.snapshot());
    expect(first.server.requests).toEqual([]);
    await second.ok("sync", "--from", first.path(output), "--group", "k8s", "--check");
  },
);

test("a bundle has the same bytes from any machine, and takes the place of the last one", async () => {
  const first = await projectWith(tool("a"), tool("b"));
  first.declare("packages: [a, b]");
  await first.ok("bundle", "--output", "one.tar");
  const second = await anotherMachine(first);
  await second.ok("bundle", "--output", "one.tar", "--locked");
  expect(sha256(readFileSync(second.path("one.tar")))).toBe(sha256(readFileSync(first.path("one.tar"))));

  first.declare("packages: [b]");
  await first.ok("bundle", "--output", "two.tar");
  await second.ok("sync", "--from", "one.tar");
  expect((await second.ok("sync", "--from", first.path("two.tar"))).stdout).toBe("Removed a 1.0.0\n");
});

test("a bundle holds the platforms that were asked for, and says so to any other", async () => {
  const first = await projectWith(
    pkg("a")
      .release("1.0.0", { platforms: ["aarch64-macos"] })
      .release("2.0.0", { platforms: ["x86_64-linux"] }),
  );
  first.declare("packages: [a]");
  await first.ok("bundle", "--output", "mac.tar", "--platform", "aarch64-macos");
  const second = await emptyHome();
  const from = ["sync", "--from", first.path("mac.tar")];

  expect(await second.fails(...from, { env: { CLYDE_PLATFORM: "x86_64-linux" } })).toMatch(
    /made for aarch64-macos.*\nhint: .*--platform x86_64-linux/,
  );
  await second.ok(...from, { env: { CLYDE_PLATFORM: "aarch64-macos" } });
  expect(await second.run("a")).toBe("1.0.0");
});

test("a folder holds assets by sha256, keeps older ones, and has none of the user's settings", async () => {
  const home = await projectWith(tool("a"), tool("b"));
  const stores = { main: home.store.folder };
  home.configure({
    stores,
    packages: ["a"],
    mirrors: { "https://a.example/": "https://me:secret@b.example/" },
  });
  await home.ok("bundle", "--output", "www/");
  expect(home.read("www/clyde.config.yaml")).not.toContain("secret");
  home.configure({ stores, packages: ["b"] });

  await home.ok("bundle", "--output", "www");

  const names = assetsIn(home.path("www"));
  expect(names).toHaveLength(2);
  expect(names.map((name) => sha256(readFileSync(home.path(`www/${name}`))))).toEqual(names);
  home.declare("packages: [a] # mine");
  expect(await home.fails("bundle", "--output", "./")).toContain("already holds clyde.config.yaml");
});

test("a damaged bundle installs nothing", async () => {
  const first = await projectWith(tool("a"), tool("b"));
  first.declare("packages: [a, b]");
  await first.ok("bundle", "--output", "good/");
  const files = Object.fromEntries(
    readdirSync(first.path("good"))
      .sort((a, b) => a.length - b.length)
      .map((name) => [name, readFileSync(first.path(`good/${name}`))]),
  );
  const asset = Object.keys(files).at(-1);
  const { [asset]: _, ...incomplete } = files;
  const second = await emptyHome();
  const cases = [
    [tarOf({ ...files, [asset]: "tampered" }), /wrong sha256/],
    [tarOf(incomplete), /lacks the asset/],
    [tarOf(files).subarray(0, -1500), /cannot read the bundle/],
    [tarOf({ ...files, "clyde-bundle.json": '{"format": 2}' }), /newer than/],
    ["not an archive", /cannot read the bundle/],
  ];
  for (const [bytes, message] of cases) {
    expect(await second.fails("sync", "--from", second.write("bad.tar", bytes))).toMatch(message);
  }
  expect(await second.fails("sync", "--from", "missing.tar")).toContain("there is no bundle");
});
