// npm run bench [-- CASE...]. A run of every case also rewrites the figures in docs/concepts/performance.md.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../.build/source-id.mjs";
import { bootstrap } from "./bootstrap.mjs";
import { projects } from "./projects.mjs";
import { indexing, queries, registry } from "./queries.mjs";
import { chartOf, rowOf, tablesOf } from "./report.mjs";
import { files, memory } from "./scale.mjs";
import { ASSETS } from "./workspace.mjs";

const CASES = { bootstrap, projects, queries, registry, indexing, files, memory };
const chosen = process.argv.slice(2);
if (chosen.some((name) => !Object.hasOwn(CASES, name))) {
  console.error(`the cases are ${Object.keys(CASES).join(", ")}`);
  process.exit(2);
}

const server = fork(new URL("server.mjs", import.meta.url), [ASSETS]);
const [url] = await once(server, "message");
const results = [];
for (const name of chosen.length > 0 ? chosen : Object.keys(CASES)) {
  for await (const result of CASES[name](url)) {
    console.log(rowOf(result));
    results.push(result);
  }
}
server.disconnect();

if (chosen.length === 0) {
  const page = join(ROOT, "docs/concepts/performance.md");
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace(
      /(?<=<!-- figures -->\n)[\s\S]*(?=<!-- end of figures -->)/,
      () => `${tablesOf(results)}\n`,
    ),
  );
  writeFileSync(join(ROOT, "docs/concepts/performance.svg"), chartOf(results));
}
