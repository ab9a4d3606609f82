import { existsSync, readFileSync, statSync } from "node:fs";
import { unlessMissing, writeAtomically } from "./files.js";
import { BUILD_ID } from "./program.js";

/** Changes whenever the file does; `undefined` when there is no such file. */
export function fileStamp(path: string): string | undefined {
  const stats = unlessMissing(() => statSync(path, { throwIfNoEntry: false }));
  return stats?.isFile() ? `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}:${stats.ino}` : undefined;
}

/** Results that are slow to compute, such as parsed YAML. Any of them may be deleted or damaged at any time. */
export class DerivedFiles {
  constructor(private readonly home: string) {}

  read<T>(name: string, key: string): T | undefined {
    try {
      const saved = JSON.parse(readFileSync(this.pathOf(name), "utf8")) as { key: string; value: T };
      return saved.key === `${BUILD_ID}:${key}` ? saved.value : undefined;
    } catch {
      return undefined;
    }
  }

  write(name: string, key: string, value: unknown): void {
    // A command that only reads must not create a home.
    if (!existsSync(this.home)) return;
    try {
      writeAtomically(this.pathOf(name), JSON.stringify({ key: `${BUILD_ID}:${key}`, value }), {
        mode: 0o600,
      });
    } catch {
      // A read-only or full disk only costs time.
    }
  }

  async remember<T>(name: string, key: string, compute: () => Promise<T>): Promise<T> {
    const saved = this.read<T>(name, key);
    if (saved !== undefined) return saved;
    const value = await compute();
    this.write(name, key, value);
    return value;
  }

  private pathOf(name: string): string {
    return `${this.home}/index/${name}.json`;
  }
}
