import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { git } from "../../support/git-store.js";
import { emptyHome } from "../../support/home.js";
import { pkg, WRONG_SHA256 } from "../../support/package-builder.js";
import { hasCommand } from "../../support/process.js";
import { sha256, tarballOf } from "../../support/tarball.js";

const SOURCES = tarballOf({
  "hello-1.0/hello.c": '#include <stdio.h>\nint main(void) { return puts("helo " WHO) < 0; }\n',
  "hello-1.0/Makefile":
    "install:\n\tmkdir -p $(DESTDIR)/usr/local/bin\n\tcp hello $(DESTDIR)/usr/local/bin\n",
});
const PATCH = `--- a/hello.c
+++ b/hello.c
@@ -1,2 +1,2 @@
 #include <stdio.h>
-int main(void) { return puts("helo " WHO) < 0; }
+int main(void) { return puts("hello " WHO) < 0; }
`;
const NO_COOLDOWN = { env: { CLYDE_COOLDOWN_DAYS: "0" } };

function writeRecipe(home, fields) {
  const sources = [{ url: home.server.serve("/hello-1.0.tar.gz", SOURCES), sha256: sha256(SOURCES) }];
  const build = { version: "1.0.0", sources, steps: { install: ["true"] }, ...fields };
  return home.write("store/hello/index.yaml", `# Built here\n${stringify({ name: "hello", build })}`);
}

test.skipIf(!hasCommand("cc") || !hasCommand("make"))(
  "a C program is patched, built and packed, and then installs with no compiler",
  async () => {
    const home = await emptyHome();
    home.write("store/generator.yaml", pkg("generator").release("4.2.0").toYaml(home.server));
    home.write("store/hello/spelling.patch", PATCH);
    const file = writeRecipe(home, {
      patches: ["spelling.patch"],
      depends: { generator: "4" },
      env: { LEVEL: "-O1" },
      steps: {
        build: ['cc $LEVEL -DWHO="\\"$(generator)\\"" -o hello hello.c'],
        check: ["./hello | grep hello"],
        install: ["make install"],
      },
    });
    const before = readFileSync(file, "utf8");

    const result = await home.clydetools("build", file);

    expect(result.exitCode, result.stderr).toBe(0);
    expect(readFileSync(file, "utf8").startsWith(before)).toBe(true);
    expect((await home.clydetools("build", file)).stdout).toContain("Already has");
    await home.ok("install", file, { env: { ...NO_COOLDOWN.env, PATH: "" } });
    expect(await home.run("hello")).toBe("hello 4.2.0");
    expect(await home.installed()).toEqual({ hello: "1.0.0" });
  },
);

test("a git source is built at its commit, not at its branch's tip", async () => {
  const home = await emptyHome();
  const repository = join(home.userHome, "upstream");
  const commits = ["first", "second"].map((word) => {
    home.write("upstream/hello", `#!/bin/sh\necho ${word}\n`, 0o755);
    for (const words of [["init"], ["add", "."], ["commit", "-m", word]]) git(repository, ...words);
    return git(repository, "rev-parse", "HEAD");
  });
  const file = writeRecipe(home, {
    sources: [{ git: repository, commit: commits[0], into: "vendor" }],
    steps: { install: ['cp vendor/hello "$DESTDIR"'] },
  });

  expect(await home.clydetools("build", file)).toMatchObject({ exitCode: 0 });

  await home.ok("install", file, NO_COOLDOWN);
  expect(await home.run("hello")).toBe("first");
});

test.each([
  ["a wrong checksum", (url) => ({ sources: [{ url, sha256: WRONG_SHA256 }] }), WRONG_SHA256],
  ["no checksum", (url) => ({ sources: [{ url }] }), "build.sources.0.sha256: is missing"],
  ["a branch for a commit", () => ({ sources: [{ git: "upstream", commit: "main" }] }), "full commit id"],
  ["a patch that does not fit", () => ({ patches: ["other.patch"] }), "cannot apply other.patch"],
  ["a missing tool", () => ({ depends: { absent: "*" } }), "no package named absent"],
  [
    "a failing check",
    () => ({ steps: { check: ["exit 4"], install: ["true"] } }),
    "`exit 4` ended with exit code 4",
  ],
  [
    "a misspelt stage",
    () => ({ steps: { test: [], install: ["true"] } }),
    "not one of build, check, install",
  ],
  ["no result", () => ({}), "put nothing in $DESTDIR"],
])("%s stops the build and leaves the file as it was", async (_, fields, message) => {
  const home = await emptyHome();
  home.write("store/hello/other.patch", PATCH.replace("helo", "howdy"));
  const file = writeRecipe(home, fields(`${home.server.url}/hello-1.0.tar.gz`));
  const before = readFileSync(file, "utf8");
  expect(await home.clydetools("build", file)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining(message),
  });
  expect(readFileSync(file, "utf8")).toBe(before);
});

test("installing ignores the build section, even one that it cannot read", async () => {
  const home = await emptyHome();
  const tool = pkg("tool", { build: { steps: "exit 1", later: true } }).release("1.0.0");
  await home.ok("install", home.write("tool.yaml", tool.toYaml(home.server)));
  expect(await home.run("tool")).toBe("1.0.0");
});
