import { join } from "node:path";
import type { Context } from "../../context/context.js";
import { pathBelow } from "../../package/mapping/relative-path.js";
import { parseRequest } from "../../package/request.js";
import { readRecord } from "../../prefix/record.js";
import { ClydeError } from "../../system/error.js";
import { compareText } from "../../system/order.js";
import { show } from "./show.js";

export interface PackageDocument {
  kind: "file" | "url" | "man";
  label: string;
  /** An absolute path or a URL. */
  location: string;
}

const MAN_PAGE = /^share\/man\/([^/]+\/)?man[^/]+\/([^/]+?)\.(\d\w*)(?:\.(?:gz|bz2|xz|zst))?$/;

/** A package's installed doc files, the README first, then its web pages, then its man pages. */
export async function documentsOf(context: Context, name: string): Promise<PackageDocument[]> {
  const { definition, installed } = await show(context, parseRequest(name));
  const paths = (installed ? readRecord(context.home, installed).files : []).map(({ path }) => path);
  const files = paths.flatMap((path): PackageDocument[] => {
    const label = pathBelow(`share/doc/${definition.name}`, path) ?? pathBelow("share/doc", path);
    return label ? [{ kind: "file", label, location: join(context.home.prefix, path) }] : [];
  });
  const isReadme = ({ label }: PackageDocument): number => Number(/^readme/i.test(label));
  files.sort((a, b) => isReadme(b) - isReadme(a) || compareText(a.label, b.label));
  // Only web addresses, since a system opener would run anything else.
  const pages = (["homepage", "repository"] as const)
    .filter((label) => /^https?:\/\//.test(definition[label]) && URL.canParse(definition[label]))
    .map((label): PackageDocument => ({ kind: "url", label, location: new URL(definition[label]).href }));
  const manuals = paths.flatMap((path): PackageDocument[] => {
    const [, language = "", page, section] = MAN_PAGE.exec(path) ?? [];
    const label = `${language}${page}(${section})`;
    return page ? [{ kind: "man", label, location: join(context.home.prefix, path) }] : [];
  });
  const documents = [...files, ...pages, ...manuals.sort((a, b) => compareText(a.label, b.label))];
  if (documents.length > 0) return documents;
  throw new ClydeError("not-found", `${name} has no doc files, homepage or repository, and no man page`, {
    hint: "try its --help",
  });
}
