import { type PackageLocator, type PackageRequest, parseLocator, parseRequest } from "../package/request.js";
import { ANY_VERSION } from "../package/version/requirement.js";
import { ClydeError } from "../system/error.js";
import type { SourceText } from "../yaml/source-text.js";
import { YamlEditor } from "../yaml/yaml-editor.js";
import { entryKey, type ManifestEntry, rootOf } from "./manifest.js";

/** A manifest's scalars are read as text, so `1.10` needs no quotes. */
const isPlain = (text: string): boolean =>
  /^[\w~^=.][\w~^=.@:/+-]*\w$|^\w$/.test(text) && !/^null$/i.test(text);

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
  const remaining = (path: string[]): [string | number, string][] => {
    const { keys = [], items } = yaml.read(path);
    return (
      items?.map((item, index) => [index, entryKey(parseRequest(item).locator)]) ??
      keys.map((key) => [key, key])
    );
  };
  for (const { locator, group } of entries) {
    const path = pathOf(file, group);
    const [place] = remaining(path).find(([, key]) => key === entryKey(locator)) ?? [];
    // An entry that is not there came through an alias, and goes when its original does.
    if (place !== undefined) yaml.remove([...path, place]);
  }
  return yaml.source;
}

export function isSamePackage(a: PackageLocator, b: PackageLocator): boolean {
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
  else if (key !== entryKey(old.locator) || version !== (old.requirement ?? ANY_VERSION))
    yaml.set([...path, index], item);
}

function addToMapping(yaml: YamlEditor, path: string[], { locator, requirement }: PackageRequest): void {
  const oldKey = yaml
    .read(path)
    .keys?.find((key) => key !== "<<" && isSamePackage(parseLocator(key), locator));
  const key = keyFor(locator, oldKey === undefined ? undefined : parseLocator(oldKey));
  if (oldKey !== undefined && oldKey !== key) yaml.renameKey([...path, oldKey], key);
  const asset = locator.kind === "forge" ? locator.asset : undefined;
  const isDetailed = yaml.read([...path, key]).keys !== undefined;
  if (asset && !isDetailed && oldKey !== undefined) {
    const version = requirement ?? yaml.read([...path, key]).text;
    yaml.remove([...path, key]);
    addToMapping(yaml, path, { locator, requirement: version });
    return;
  }
  if (requirement !== undefined || oldKey === undefined)
    yaml.set([...path, key, ...(isDetailed || asset ? ["version"] : [])], requirement ?? ANY_VERSION);
  if (asset) yaml.set([...path, key, "asset"], asset);
}

/** A bare name leaves a listed `STORE/NAME` as it is. */
function keyFor(locator: PackageLocator, listed: PackageLocator | undefined): string {
  return entryKey(listed && locator.kind === "store" && !locator.store ? listed : locator);
}
