import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { quoteForSh } from "../../src/shell/quote.js";
import { fillTemplate } from "../../src/shell/template.js";

/** The activation scripts by file name, each still lacking the home's path. */
export default function collectActivationTemplates(root: string): Record<string, string> {
  const folder = join(root, "src", "shell", "scripts");
  const read = (name: string): string => readFileSync(join(folder, name), "utf8");
  const parts = {
    bash: quoteForSh(`\n${read("load-completions.bash")}`),
    zsh: quoteForSh(`\n${read("load-completions.zsh")}`),
    nuHook: read("project-hook.nu"),
  };
  const template = (name: string): string =>
    fillTemplate(read(name), parts).replaceAll("\n", name.endsWith(".cmd") ? "\r\n" : "\n");
  const names = readdirSync(folder).filter((name) => /^(activate|hook)\./.test(name));
  return Object.fromEntries(names.sort().map((name) => [name, template(name)]));
}
