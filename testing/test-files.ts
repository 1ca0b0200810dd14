import { existsSync } from "node:fs";
import { resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { isTestFile } from "../runtime/test-file.ts";

/**
 * The files whose adopted calls are the tests' checks, not the code's: those that a release build takes for tests,
 * and any others that a runner has named. A runner that runs compiled tests never names their sources.
 */
export class TestFiles {
  private readonly paths = new Set<string>();

  add(path: string | undefined): void {
    if (path) this.paths.add(path.startsWith("file:") ? fileURLToPath(path) : resolve(path));
  }

  /** Takes a `site.file`. Its prefix and root are not known here. The root is most often the working folder. */
  has(file: string): boolean {
    if (isTestFile(file) || this.paths.has(resolve(file))) return true;
    const tails = file.split("/").map((_, index, parts) => parts.slice(index).join("/"));
    const found = tails.find((tail) => existsSync(tail));
    if (found && this.paths.has(resolve(found))) return true;
    const ending = sep + file.replace(/^(\.\.\/)+/, "").replaceAll("/", sep);
    return [...this.paths].some((path) => path.endsWith(ending)) && found !== file;
  }
}
