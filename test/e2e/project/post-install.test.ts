import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { homeWith } from "../../support/home.js";
import { pkg } from "../../support/package-builder.js";
import { addProject } from "../../support/projects.js";

const toolWith = (...commands) => pkg("tool", { post_install: commands }).release("1.0.0");

describe.skipIf(process.platform === "win32")("post_install in a project", () => {
  test("runs once it is allowed, once, and without the user's hooks", async () => {
    const home = await homeWith(toolWith('tool >> "$HOME/ran"', 'echo made > "$CLYDE_PREFIX/made"'));
    const project = addProject(home, "app", "packages: [tool]");
    const log = join(home.userHome, "ran");

    const { stderr } = await project.ok("sync");
    expect(stderr).toContain('tool >> "$HOME/ran"');
    expect(stderr).toContain("and sync or run it again");
    expect(existsSync(log)).toBe(false);

    home.configure({ allow_post_install: ["tool"], hooks: { after_install: 'echo hook >> "$HOME/ran"' } });
    await project.ok("sync");
    await project.ok("sync");

    expect(await project.exec('cat "$(dirname "$(command -v tool)")/../made"')).toBe("made");
    expect(readFileSync(log, "utf8")).toBe("1.0.0\n");
  });

  test("edits a copy, and not the release that others share", async () => {
    const home = await homeWith(toolWith("printf '#!/bin/sh\\necho edited\\n' > bin/tool"));
    const project = addProject(home, "app", "packages: [tool]");
    home.configure({ allow_post_install: ["tool"] });
    expect(await project.exec("tool")).toBe("edited");

    home.configure({ allow_post_install: [] });
    await project.ok("sync");

    expect(await project.exec("tool")).toBe("1.0.0");
  });

  test("that fails keeps the tools out of use, and is tried again", async () => {
    const home = await homeWith(toolWith('test -e "$HOME/ready"'));
    const project = addProject(home, "app", "packages: [tool]");
    home.configure({ allow_post_install: ["tool"] });

    for (const command of [["sync"], ["exec", "--", "tool"]]) {
      const result = await project.clyde(...command);
      expect(result).toMatchObject({ exitCode: 1, stdout: "" });
      expect(result.stderr).toContain("the post_install command");
      expect(result.stderr).toContain("tool cannot be used until it succeeds");
    }

    writeFileSync(join(home.userHome, "ready"), "");
    expect(await project.exec("tool")).toBe("1.0.0");
  });
});
