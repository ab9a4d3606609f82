import { repositoryNameOf } from "../package/repository-name.js";
import { type PackageLocator, type PackageRequest, parseLocator, parseRequest } from "../package/request.js";
import { ANY_VERSION } from "../package/version/requirement.js";
import { ClydeError } from "../system/error.js";
import type { SourceText } from "../yaml/source-text.js";
import { YamlEditor } from "../yaml/yaml-editor.js";
import { aliasOf, fullKey } from "./full-key.js";
import { entryKey, type ManifestEntry, rootOf } from "./manifest.js";

/** A manifest's scalars are read as text, so `1.10` needs no quotes. */
const isPlain = (text: string): boolean =>
  /^[\w~^=.][\w~^=.@:/+-]*\w$|^\w$/.test(text.replace(" as ", "")) && !/^null$/i.test(text);

/** The text of a valid manifest with these packages listed. One that is listed keeps whatever its request leaves out. */
export function withEntries(
  text: SourceText,
  file: string,
  requests: readonly PackageRequest[],
  group?: string,
): SourceText {
  const yaml = new YamlEditor(text, file, 0, { isPlain });
  const path = pathOf(file, group);
  for (const request of requests) (yaml.read(path).items ? addToList : addToMapping)(yaml, path, request);
  return yaml.source;
}

export function withoutEntries(
  text: SourceText,
  file: string,
  entries: readonly ManifestEntry[],
): SourceText {
  const yaml = new YamlEditor(text, file, 0, { isPlain });
  const remaining = (path: string[]): [string | number, PackageLocator][] =>
    yaml.read(path).items?.map((item, index) => [index, parseRequest(item).locator]) ?? keyedIn(yaml, path);
  for (const { locator, group } of entries) {
    const path = pathOf(file, group);
    const [place] = remaining(path).find(([, listed]) => fullKey(listed) === fullKey(locator)) ?? [];
    // An entry that is not there came through an alias, and goes when its original does.
    if (place !== undefined) yaml.remove([...path, place]);
  }
  return yaml.source;
}

export function isSamePackage(a: PackageLocator, b: PackageLocator): boolean {
  if (a.kind === "forge" && b.kind === "forge")
    return (
      a.project === b.project &&
      (a.as ?? repositoryNameOf(a.project)) === (b.as ?? repositoryNameOf(b.project))
    );
  return a.kind === "store" && b.kind === "store" ? a.name === b.name : entryKey(a) === entryKey(b);
}

function pathOf(file: string, group: string | undefined): string[] {
  return [...rootOf(file), ...(group === undefined ? ["packages"] : ["groups", group])];
}

function addToList(yaml: YamlEditor, path: string[], { locator, requirement }: PackageRequest): void {
  if (locator.kind === "forge" && locator.asset) {
    throw new ClydeError(
      "invalid-file",
      `${path.join(".")} is a plain list, which cannot say which asset to take`,
      {
        hint: `make it a mapping, with \`${locator.project}: {asset: ...}\``,
      },
    );
  }
  const listed = (yaml.read(path).items ?? []).map(parseRequest);
  const index = listed.findIndex((item) => isSamePackage(item.locator, locator));
  const old = listed[index];
  const key = keyFor(locator, old?.locator);
  const version = requirement ?? old?.requirement ?? ANY_VERSION;
  const item = version === ANY_VERSION ? key : `${key}@${version}`;
  if (!old) yaml.append(path, item);
  else if (key !== fullKey(old.locator) || version !== (old.requirement ?? ANY_VERSION))
    yaml.set([...path, index], item);
}

function addToMapping(yaml: YamlEditor, path: string[], { locator, requirement }: PackageRequest): void {
  const listed = keyedIn(yaml, path);
  const [oldKey, old] = listed.find(([, other]) => isSamePackage(other, locator)) ?? [];
  const key = locator.kind === "forge" ? (oldKey ?? freeKey(locator, listed)) : keyFor(locator, old);
  if (oldKey !== undefined && oldKey !== key) yaml.renameKey([...path, oldKey], key);
  const asset = locator.kind === "forge" ? locator.asset : undefined;
  const as = key === entryKey(locator) ? aliasOf(locator) : undefined;
  const isDetailed = yaml.read([...path, key]).keys !== undefined;
  if (asset && !isDetailed && oldKey !== undefined) {
    const version = requirement ?? yaml.read([...path, key]).text;
    yaml.remove([...path, key]);
    addToMapping(yaml, path, { locator, requirement: version });
    return;
  }
  if (requirement !== undefined || oldKey === undefined)
    yaml.set([...path, key, ...(isDetailed || asset || as ? ["version"] : [])], requirement ?? ANY_VERSION);
  if (asset) yaml.set([...path, key, "asset"], asset);
  if (as) yaml.set([...path, key, "as"], as);
}

/** Each key of a mapping of entries, with the package that it stands for. */
function keyedIn(yaml: YamlEditor, path: string[]): [string, PackageLocator][] {
  const { keys = [] } = yaml.read(path);
  return keys
    .filter((key) => key !== "<<")
    .map((key) => {
      const [locator, as] = [parseLocator(key), yaml.read([...path, key, "as"]).text];
      return [key, locator.kind === "forge" && as ? { ...locator, as } : locator];
    });
}

/** A repository that is listed under another name has taken the plain key. */
function freeKey(locator: PackageLocator, listed: readonly [string, PackageLocator][]): string {
  if (!listed.some(([key]) => key === entryKey(locator))) return entryKey(locator);
  return `${entryKey(locator)} as ${aliasOf(locator) ?? repositoryNameOf(entryKey(locator))}`;
}

/** A bare name leaves a listed `STORE/NAME` as it is. */
function keyFor(locator: PackageLocator, listed: PackageLocator | undefined): string {
  return fullKey(listed && locator.kind === "store" && !locator.store ? listed : locator);
}
