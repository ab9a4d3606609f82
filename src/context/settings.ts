import { ClydeError } from "../system/error.js";
import { didYouMean } from "../system/suggest.js";
import { isObject } from "../system/versioned-json.js";

export const HOOK_NAMES = [
  "before_install",
  "after_install",
  "before_remove",
  "after_remove",
  "before_update",
  "after_update",
] as const;
export type HookName = (typeof HOOK_NAMES)[number];

/** Named as in the user's config file. In the environment, each is `CLYDE_` and its name in capitals. */
export interface Settings {
  cooldown_days: number;
  max_unpacked_size: number;
  max_entries: number;
  max_yaml_size: number;
  max_yaml_aliases: number;
  history_limit: number;
  parallel_downloads: number;
  retries: number;
  timeout_seconds: number;
  offline: boolean;
  trust_first_use: boolean;
  system_decoders: boolean;
  mirrors: Record<string, string>;
  caches: string[];
  auth: Record<string, { token_env: string }>;
  /** Store name to a file of trusted SSH keys. */
  signers: Record<string, string>;
  hooks: Partial<Record<HookName, string[]>>;
  /** A folder of the prefix to its commands. */
  triggers: Record<string, string[]>;
  allow_post_install: string[];
  default_groups: string[];
  /** Name to URL, in order of priority. */
  default_stores: Record<string, string>;
  switch_projects: boolean;
  cache_limit: number;
  provenance: "verify" | "require";
  /** Empty for the built-in one. */
  sigstore_trusted_root: string;
}

export type SettingName = keyof Settings;

interface Setting<T> {
  fallback: T;
  summary: string;
  expects: string;
  /** `undefined` for a value that does not fit. */
  read(value: unknown): T | undefined;
}

type Reader<T> = Pick<Setting<T>, "expects" | "read">;

const text = (value: unknown): string | undefined =>
  typeof value === "string" && value !== "" ? value : undefined;
const scalar = (value: unknown): string => (typeof value === "object" ? "" : String(value).trim());

const decimal: Reader<number> = {
  expects: "a number from 0 to 99999",
  read: (value) => (/^\d{1,5}(\.\d+)?$/.test(scalar(value)) ? Number(value) : undefined),
};
const wholeNumber = (least: number): Reader<number> => ({
  expects: `a whole number, ${least} or more`,
  read: (value) => (/^\d+$/.test(scalar(value)) && Number(value) >= least ? Number(value) : undefined),
});
const size: Reader<number> = {
  expects: "a size such as 5000000, 500MB or 20GiB",
  read: (value) => {
    const [, amount, unit = "", binary] =
      /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i)?)?b?$/.exec(scalar(value).toLowerCase()) ?? [];
    return amount
      ? Math.floor(Number(amount) * (binary ? 1024 : 1000) ** (unit ? "kmgt".indexOf(unit) + 1 : 0))
      : undefined;
  },
};
const flag: Reader<boolean> = {
  expects: "true or false",
  read: (value) =>
    /^(true|yes|1)$/i.test(scalar(value)) ? true : /^(false|no|0)$/i.test(scalar(value)) ? false : undefined,
};
const textList = (value: unknown): string[] | undefined =>
  Array.isArray(value) && value.every(text) ? value : undefined;
const commands = (value: unknown): string[] | undefined =>
  textList(typeof value === "string" ? [value] : value);
const list: Reader<string[]> = {
  expects: "a list",
  read: (value) => (typeof value === "string" ? value.split(/[\s,]+/).filter(Boolean) : textList(value)),
};

/** In the environment or a flag, a mapping is written as JSON. */
function mapping<T>(
  expects: string,
  readItem: (item: unknown, key: string) => T | undefined,
): Reader<Record<string, T>> {
  const read = (value: unknown): Record<string, T> | undefined => {
    const table = typeof value === "string" ? parseJson(value) : value;
    if (!isObject(table)) return undefined;
    const entries = Object.entries(table).map(([key, item]) => [key, readItem(item, key)]);
    return entries.every(([, item]) => item !== undefined) ? Object.fromEntries(entries) : undefined;
  };
  return { expects: `a mapping ${expects}`, read };
}

function parseJson(source: string): unknown {
  try {
    return JSON.parse(source);
  } catch {
    return undefined;
  }
}

export const SETTINGS: { readonly [Name in SettingName]: Setting<Settings[Name]> } = {
  cooldown_days: { ...decimal, fallback: 7, summary: "Days before a new release is installed" },
  max_unpacked_size: { ...size, fallback: 32 * 1024 ** 3, summary: "Bytes that one asset may unpack to" },
  max_entries: { ...wholeNumber(1), fallback: 1_000_000, summary: "Entries that one archive may hold" },
  max_yaml_size: { ...size, fallback: 16 * 1024 ** 2, summary: "Bytes in one YAML file" },
  max_yaml_aliases: { ...wholeNumber(0), fallback: 1000, summary: "Aliases that one YAML file may expand" },
  history_limit: { ...wholeNumber(0), fallback: 10, summary: "Transactions kept for rollback" },
  parallel_downloads: { ...wholeNumber(1), fallback: 12, summary: "Assets downloaded at once" },
  retries: { ...wholeNumber(0), fallback: 4, summary: "Further tries after a network failure" },
  timeout_seconds: {
    ...decimal,
    fallback: 30,
    summary: "Silence after which a connection is given up; 0 for never",
  },
  offline: { ...flag, fallback: false, summary: "Never use the network" },
  trust_first_use: {
    ...flag,
    fallback: false,
    summary: "Accept a forge's asset that has no published checksum",
  },
  system_decoders: { ...flag, fallback: true, summary: "Use the system's xz, zstd and bzip2 where present" },
  mirrors: {
    ...mapping("from URL prefix to replacement", text),
    fallback: {},
    summary: "URL prefixes to replace",
  },
  caches: { ...list, fallback: [], summary: "Servers of assets by sha256, tried before the origin" },
  auth: {
    ...mapping("from origin to {token_env: VARIABLE}", (item) => {
      const variable = isObject(item) ? text(item.token_env) : undefined;
      return variable ? { token_env: variable } : undefined;
    }),
    fallback: {},
    summary: "The variable that holds each origin's bearer token",
  },
  signers: {
    ...mapping("from store name to a file of keys", text),
    fallback: {},
    summary: "SSH keys that must sign each store",
  },
  hooks: {
    ...mapping(`from ${HOOK_NAMES.join(", ")} to a command or a list of commands`, (item, key) =>
      HOOK_NAMES.includes(key as HookName) ? commands(item) : undefined,
    ),
    fallback: {},
    summary: "Shell commands to run around changes",
  },
  triggers: {
    ...mapping("from a folder of the prefix to a command or a list of commands", (item, key) =>
      /^[/~]|(^|\/)\.\.(\/|$)/.test(key) ? undefined : commands(item),
    ),
    fallback: {},
    summary: "Shell commands to run after a change below a folder of the prefix",
  },
  default_groups: { ...list, fallback: [], summary: "Groups that this machine always syncs" },
  default_stores: {
    ...mapping("from store name to URL", text),
    fallback: {
      main: "https://github.com/agateau/clyde-store",
      aqua: "https://github.com/aquaproj/aqua-registry",
    },
    summary: "The stores that a new home gets",
  },
  switch_projects: { ...flag, fallback: true, summary: "Switch to a project's tools on entering its folder" },
  cache_limit: {
    ...size,
    fallback: 1024 ** 3,
    summary: "Bytes of downloads to keep beyond those in use",
  },
  provenance: {
    expects: "verify or require",
    read: (value) => (value === "verify" || value === "require" ? value : undefined),
    fallback: "verify",
    summary: "With require, refuse a release whose signer is not verified",
  },
  sigstore_trusted_root: {
    expects: "the path of a file",
    read: text,
    fallback: "",
    summary: "A file to use in place of Sigstore's built-in trusted root",
  },
  allow_post_install: { ...list, fallback: [], summary: "Packages whose post_install commands may run" },
};

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

export function readSetting(name: string, value: unknown, source: string): Settings[SettingName] {
  if (!Object.hasOwn(SETTINGS, name)) {
    throw new ClydeError("invalid-setting", `${source}: there is no setting "${name}"`, {
      hint: didYouMean(name, SETTING_NAMES) ?? "`clyde config` lists the settings",
    });
  }
  const { read, expects } = SETTINGS[name as SettingName];
  const parsed = read(value);
  if (parsed !== undefined) return parsed;
  // A mapping or a list may hold a password, so only a plain value is repeated.
  const given = /^[\w .-]+$/.test(scalar(value)) ? `"${scalar(value)}"` : "the value";
  throw new ClydeError("invalid-setting", `${source}: ${given} does not suit ${name}`, {
    hint: `give ${expects}`,
  });
}
