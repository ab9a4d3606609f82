// Writes dist/NOTICES.txt: the licence of every package that the build bundled.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./source-id.mjs";

const read = (...parts) => readFileSync(join(ROOT, ...parts), "utf8");

function licenceInReadme(folder) {
  const readme = readdirSync(join(ROOT, folder)).find((name) => /^readme/i.test(name));
  return readme && /^#+ *licen[cs]e\s+([\s\S]*copyright[\s\S]*)/im.exec(read(folder, readme))?.[1].trim();
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(read(folder, "package.json"));
  const texts = readdirSync(join(ROOT, folder), { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => read(folder, entry.name).trim());
  if (texts.length === 0) {
    if (!license) throw new Error(`${name} states no licence, so it cannot be bundled`);
    const holder = author?.name ?? author ?? "its authors";
    texts.push(
      licenceInReadme(folder) ??
        `By ${holder}. It declares the ${license} licence, and ships no licence file.`,
    );
  }
  return [`${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

const notices = new Set(JSON.parse(read(".cache", "bundled-packages.json")).map(noticeOf));
const sections = ["clyde includes the following software.", ...[...notices].sort()];
writeFileSync(join(ROOT, "dist", "NOTICES.txt"), `${sections.join(`\n\n${"-".repeat(79)}\n\n`)}\n`);
