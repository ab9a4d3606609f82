import fc from "fast-check";
import { expect, test } from "vitest";
import { checkpoint, fault } from "../support/faults.js";
import { homeWith, STANDALONE } from "../support/home.js";
import { pkg } from "../support/package-builder.js";

// Each release holds these paths. They overlap, and some are a file in one place and a folder in another.
const PATHS = {
  a: { 1: ["bin/a", "lib/x"], 2: ["bin/a", "lib/x/inner", "opt/a/deep/file"] },
  b: { 1: ["bin/b", "opt/b"], 2: ["bin/b", "lib/x"] },
  c: { 1: ["bin/c", "lib/y/c"], 2: ["bin/c", "opt/b/inner", "lib/y/c"] },
};

const pathsOf = (state) =>
  Object.entries(state).flatMap(([name, major]) =>
    PATHS[name][major].map((path) => [path, `${name}${major}`]),
  );

function hasClash(state) {
  const paths = pathsOf(state).map(([path]) => `${path}/`);
  return paths.some((path, index) =>
    paths.some((other, otherIndex) => index !== otherIndex && other.startsWith(path)),
  );
}

function prefixOf(state) {
  const prefix = {};
  for (const [path, content] of pathsOf(state)) {
    const parts = path.split("/");
    prefix[path] = `${parts[0] === "bin" ? 755 : 644} ${content}`;
    while (parts.pop() && parts.length > 0) if (parts[0] !== "bin") prefix[parts.join("/")] = "folder";
  }
  return prefix;
}

/** The command line, and the state that it should lead to. `undefined` means that it should fail. */
function predict({ verb, name, major }, states) {
  const state = states.at(-1);
  const { [name]: installed, ...others } = state;
  if (verb === "rollback") return { args: ["rollback"], next: states.at(-2) };
  if (verb === "uninstall") return { args: ["uninstall", name], next: installed && others };
  const next = { ...others, [name]: major };
  return { args: ["install", "--reinstall", `${name}@${major}`], next: hasClash(next) ? undefined : next };
}

const step = fc.record({
  verb: fc.constantFrom("install", "install", "install", "uninstall", "rollback"),
  name: fc.constantFrom(...Object.keys(PATHS)),
  major: fc.constantFrom(1, 2),
  trouble: fc.option(fc.tuple(fc.constantFrom("kill", "error", "full"), fc.integer({ min: 1, max: 45 })), {
    freq: 2,
  }),
});

test("any sequence of commands and faults matches a simple model, and verify stays clean", async () => {
  const packages = Object.entries(PATHS).map(([name, releases]) =>
    Object.keys(releases).reduce(
      (builder, major) => builder.release(`${major}.0.0`, { entries: pathsOf({ [name]: major }) }),
      pkg(name),
    ),
  );
  const home = await homeWith(...packages);
  const reset = checkpoint(home);

  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 12 }), async (steps) => {
    reset();
    const states = [{}];
    for (const current of steps) {
      const { args, next } = predict(current, states);
      const { exitCode, stderr } = await home.clyde(
        ...args,
        current.trouble && !STANDALONE ? fault(...current.trouble) : {},
      );
      const committed = ((await home.json("history")).at(-1)?.id ?? 0) === states.length;
      if (!stderr.includes("[fault at"))
        expect([exitCode, committed], stderr).toEqual(next ? [0, true] : [1, false]);
      if (committed) states.push(next);

      expect(home.snapshot()).toEqual(prefixOf(states.at(-1)));
      const clean = { packages: Object.keys(states.at(-1)).sort(), problems: [], untracked: [] };
      expect(await home.json("verify", "--untracked")).toEqual(clean);
    }
  });
  await fc.assert(property, { seed: 20261221, numRuns: 6, endOnFailure: true });
});
