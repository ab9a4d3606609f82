import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyHome, homeWith } from "../support/home.js";
import { pkg, script } from "../support/package-builder.js";

test.each(["tool+1", "tool%2B1", "${asset_name}"])(
  "a single file at tool%%2B1 may be mapped as %s",
  async (source) => {
    const home = await emptyHome();
    home.server.serve("/tool+1", script("ran"));
    const tool = pkg("tool").release("1.0.0", { fileName: "tool%2B1", body: script("ran") });

    await home.ok(
      "install",
      home.write("tool.yaml", tool.rule({ files: { [source]: "bin/tool" } }).toYaml(home.server)),
    );

    expect(await home.run("tool")).toBe("ran");
  },
);

test("a repeated key in a package file is a warning, and the last one counts", async () => {
  const home = await emptyHome();
  const file = home.write("tool.yaml", `name: other\n${pkg("tool").release("1.0.0").toYaml(home.server)}`);

  expect((await home.ok("install", file)).stderr).toMatch(
    /warning: .*tool\.yaml:2:1: the key "name" is repeated/,
  );
  expect(await home.installed()).toEqual({ tool: "1.0.0" });
});

test.each(["install", "resolve", "download", "show", "add"])(
  "%s warns of a package file once",
  async (command) => {
    const home = await emptyHome();
    home.write("clyde.config.yaml", "packages: {}\n");
    home.write("tool.yaml", `name: other\n${pkg("tool").release("1.0.0").toYaml(home.server)}`);

    expect((await home.ok(command, "./tool.yaml")).stderr.match(/is repeated/g)).toHaveLength(1);
  },
);

test("a missing extra_files folder is a warning, and a file missing from the folder an error", async () => {
  const wanting = (name) =>
    pkg(name)
      .release("1.0.0")
      .rule({ files: { bin: "" }, extra_files: { launcher: "bin/" } });
  const home = await homeWith(wanting("bare"), wanting("wrong").extraFile("other", ""));

  expect((await home.ok("install", "bare")).stderr).toContain("warning: bare has no extra_files folder");
  expect(statSync(join(home.prefix, "bin/bare")).isFile()).toBe(true);
  expect(await home.fails("install", "wrong")).toContain('"launcher" matches nothing');
});
