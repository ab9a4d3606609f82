import { entryFault } from "./fault.js";
import { findPattern } from "./pattern.js";
import { parseLooseVersion } from "./range.js";
import { asList, asText, withoutPrefix, withoutSuffix } from "./tokens.js";

type TemplateFunction = (...values: unknown[]) => unknown;

const onTexts =
  (apply: (a: string, b: string, c: string) => unknown): TemplateFunction =>
  (...values) => {
    if (values.length !== apply.length) throw entryFault("a function has the wrong number of arguments");
    return apply(...(values.map(asText) as [string, string, string]));
  };

/** The subject comes last, so that a pipe can supply it. */
export const TEMPLATE_FUNCTIONS: ReadonlyMap<string, TemplateFunction> = new Map(
  Object.entries<TemplateFunction>({
    trimV: onTexts((text) => withoutPrefix(text, "v")),
    trimPrefix: onTexts((prefix, text) => withoutPrefix(text, prefix)),
    trimSuffix: onTexts((suffix, text) => withoutSuffix(text, suffix)),
    hasPrefix: onTexts((prefix, text) => text.startsWith(prefix)),
    hasSuffix: onTexts((suffix, text) => text.endsWith(suffix)),
    contains: onTexts((part, text) => text.includes(part)),
    replace: onTexts((old, fresh, text) => text.split(old).join(fresh)),
    title: onTexts((text) => text.replace(/\b[a-z]/g, (letter) => letter.toUpperCase())),
    lower: onTexts((text) => text.toLowerCase()),
    upper: onTexts((text) => text.toUpperCase()),
    splitList: onTexts((separator, text) => text.split(separator)),
    regexFind: onTexts((pattern, text) => findPattern(pattern, text) ?? ""),
    semver: onTexts((text) => {
      const version = parseLooseVersion(text);
      if (!version) throw entryFault(`${text} is not a version`);
      const [Major, Minor = 0, Patch = 0] = version.numbers;
      return { Major, Minor, Patch, Prerelease: version.prerelease.join(".") };
    }),
    index: (list, position) => {
      const item = typeof position === "number" ? asList(list)[position] : undefined;
      if (item === undefined) throw entryFault(`the list has no item ${position}`);
      return item;
    },
    eq: (first, ...others) => others.includes(first),
    ne: (first, second) => first !== second,
    not: (value) => !value,
    and: (...values) => values.find((value) => !value) ?? values.at(-1),
    or: (...values) => values.find(Boolean) ?? values.at(-1),
  }),
);
