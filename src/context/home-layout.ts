import { join } from "node:path";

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
  return {
    root,
    prefix: join(root, PREFIX_FOLDER),
    scripts: join(root, "scripts"),
    program: join(root, "program"),
    mainStore: join(root, "store"),
    otherStores: join(root, "stores"),
    storeList: join(root, "stores.json"),
    cache: join(root, "cache"),
    database: join(root, "db", "installed.json"),
    records: join(root, "db", "records"),
    history: join(root, "history"),
    saved: join(root, "saved"),
    work: join(root, "work"),
    mutex: join(root, "lock"),
    environments: join(root, "environments"),
    projects: join(root, "projects"),
    projectStores: join(root, "project-stores"),
  };
}
