import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";
import { writeFile } from "../support/scratch.js";

const ripgrep = () =>
  pkg("ripgrep", { description: "Searches files", repository: "https://src.example.com/rg" })
    .release("1.10.0", {
      entries: { rg: script("rg"), "README.md": "All about rg\n" },
      addedAt: "2020-04-05T12:34:56.123456789Z",
    })
    .release("1.9.0", { platforms: ["x86_64-unknown-linux", "aarch64-macos"] })
    .rule({ files: { "rg${exe_ext}": "bin/", "README.md": "${doc_dir}" } });

test("list exits 1 unless all the named packages are installed", async () => {
  const home = await homeWith(ripgrep());
  await home.ok("install", "ripgrep");

  expect((await home.ok("list", "ripgrep")).stdout).toMatch(/^ripgrep +1\.10\.0 +\* +31 B +main$/m);
  expect(await home.fails("list", "ripgrep", "ripgerp")).toContain("did you mean `ripgrep`?");
  expect(await home.json("list", "--size")).toMatchObject([{ installed_size: 31 }]);
});

test("show keeps Clyde's lines and JSON", async () => {
  const home = await homeWith(ripgrep());
  await home.ok("install", "ripgrep");
  const files = ["bin/rg", "share/doc/ripgrep/README.md"].map((path) => join(home.prefix, path));

  expect((await home.ok("show", "ripgrep")).stdout).toMatch(
    /^Name: ripgrep\nDescription: Searches files\nHomepage: .+\nRepository: .+\nInstalled version: 1.10.0\nInstalled size: 31 B\n/,
  );
  expect((await home.ok("show", "-l", "ripgrep")).stdout).toBe(`${files.join("\n")}\n`);
  expect(await home.json("show", "-l", "ripgrep")).toEqual({
    name: "ripgrep",
    description: "Searches files",
    homepage: "https://ripgrep.example.com",
    repository: "https://src.example.com/rg",
    installed_version: "1.10.0",
    available_versions: [
      { version: "1.9.0", arch_os: ["aarch64-macos", "x86_64-linux"], added_at: null },
      { version: "1.10.0", arch_os: ["any-any"], added_at: "2020-04-05T12:34:56.123456789Z" },
    ],
    files,
  });
});

test("show gives the date on which a cooling release can be installed", async () => {
  const home = await homeWith(pkg("tool").release("1.0.0", { addedAt: "2999-01-01T00:00:00Z" }));

  expect((await home.ok("show", "tool")).stdout).toContain("installable from 2999-01-08");
});

test("search ignores case, puts names first, and takes globs and commands", async () => {
  const home = await homeWith(
    ripgrep(),
    pkg("ack", { description: "Like RipGrep and/or ag" }).release("1.0.0"),
  );
  writeFile(join(home.root, "store/packages/broken.yaml"), "name: [");
  const found = async (query) => (await home.json("search", query)).map(({ name }) => name);

  expect(await home.ok("search", "RIPG")).toMatchObject({
    stdout: "ripgrep: Searches files\nack: Like RipGrep and/or ag\n",
    stderr: expect.stringMatching(/^warning: skipped broken: .*broken\.yaml:1:/),
  });
  expect([
    await found("r?p*"),
    await found("like*ag"),
    await found("cmd:rg"),
    await found("cmd:ripgrep"),
  ]).toEqual([["ripgrep"], ["ack"], ["ripgrep"], []]);
});

test("package files are found in both layouts, and edits show at once", async () => {
  const home = await homeWith();
  const description = async () => (await home.json("show", "tool")).description;
  for (const path of ["tool.yaml", "tool/index.yaml", "packages/tool.yaml", "packages/tool/index.yaml"]) {
    writeFile(join(home.root, "store", path), `name: tool\ndescription: ${path}\n`);
    expect(await description()).toBe(path);
    expect((await home.ok("search", "tool")).stdout).toContain(`tool: ${path}\n`);
  }
  writeFile(join(home.root, "store/packages/tool/index.yaml"), "name: tool\ndescription: edited\n");
  writeFile(join(home.root, "store/.hidden.yaml"), "not a package");

  expect(await description()).toBe("edited");
  expect((await home.ok("search", "tool")).stderr).toBe("");
});

test("resolve answers for any platform, and downloads nothing", async () => {
  const home = await homeWith(ripgrep());

  expect(await home.json("resolve", "ripgrep@~1.9", "--platform", "aarch64-macos")).toEqual([
    {
      name: "ripgrep",
      version: "1.9.0",
      platform: "aarch64-macos",
      url: `${home.server.url}/ripgrep-1.9.0.tar.gz`,
      sha256: expect.stringMatching(/^[0-9a-f]{64}$/),
      strip: 0,
      files: { "rg${exe_ext}": "bin/", "README.md": "${doc_dir}" },
    },
  ]);
  expect(home.server.requests).toEqual([]);
});

test("doc lists the choices, and opens one in the pager", async () => {
  const home = await homeWith(ripgrep());
  await home.ok("install", "ripgrep");
  const env = { CLYDE_PAGER: "sed s/All/Paged/", PAGER: "false" };

  expect((await home.ok("doc", "ripgrep")).stdout).toBe(
    "1. README.md\n2. homepage: https://ripgrep.example.com/\n3. repository: https://src.example.com/rg\n",
  );
  expect((await home.ok("doc", "ripgrep", { env, input: "1\n" })).stdout).toContain("Paged about rg");
  expect((await home.ok("doc", "ripgrep", "readme", { env: { PAGER: "cat" } })).stdout).toBe(
    "All about rg\n",
  );
});

test("a doc file's name never acts as shell code", async () => {
  const home = await homeWith(
    pkg("tool").release("1.0.0", { entries: { "share/doc/tool/a'$(echo b)\";c": "text" } }),
  );
  await home.ok("install", "tool");

  expect((await home.ok("doc", "tool", "1", { env: { PAGER: "cat" } })).stdout).toBe("text");
});

test("reading commands work with no home, from the starter store", async () => {
  const home = await emptyHome();

  expect(await home.json("list")).toEqual([]);
  expect(await home.json("search", "cmd:just")).toMatchObject([{ name: "just", store: "starter" }]);
});
