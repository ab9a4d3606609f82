import { join, sep } from "node:path";

/** Absolute paths inside a home. docs/reference/home.md says what each holds. */
export interface HomeLayout {
  root: string;
  prefix: string;
  scripts: string;
  program: string;
  mainStore: string;
  otherStores: string;
  storeList: string;
  cache: string;
  database: string;
  records: string;
  history: string;
  saved: string;
  work: string;
  mutex: string;
  environments: string;
  projects: string;
  projectStores: string;
}

export const PREFIX_FOLDER = "inst";

export function homeLayout(root: string): HomeLayout {
  // One `join`, since each reads the whole path again, and every command makes layouts as it starts.
  const base = join(root, sep);
  const inside = (...names: string[]): string => base + names.join(sep);
  return {
    root,
    prefix: inside(PREFIX_FOLDER),
    scripts: inside("scripts"),
    program: inside("program"),
    mainStore: inside("store"),
    otherStores: inside("stores"),
    storeList: inside("stores.json"),
    cache: inside("cache"),
    database: inside("db", "installed.json"),
    records: inside("db", "records"),
    history: inside("history"),
    saved: inside("saved"),
    work: inside("work"),
    mutex: inside("lock"),
    environments: inside("environments"),
    projects: inside("projects"),
    projectStores: inside("project-stores"),
  };
}
