// Tells the guard which files are test files. An adopted call in a test file, such as `assert.equal(total, 3)`, is the
// test's own expectation, and the guard leaves its failure to the runner.
import { existsSync } from "node:fs";
import { resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { isTestFile } from "../runtime/test-file.ts";

/**
 * A file is a test file if the runner has named it, or if its path looks like a test's. The second rule is the one that
 * a release build uses. It is also needed because a runner that runs compiled tests never names their sources.
 */
export class TestFiles {
  private readonly pathsFromRunner = new Set<string>();

  /** Adds a file that the runner is running, given as a path or a `file:` URL. */
  add(path: string | undefined): void {
    if (path) this.pathsFromRunner.add(path.startsWith("file:") ? fileURLToPath(path) : resolve(path));
  }

  /**
   * `siteFile` is a `site.file`. It is relative to the build's root and may have a prefix, and we know neither here.
   */
  has(siteFile: string): boolean {
    // Usually the root is the working directory, and there is no prefix.
    if (isTestFile(siteFile) || this.pathsFromRunner.has(resolve(siteFile))) return true;
    // If there is a prefix, or the root is above the working directory, dropping leading folders gives a real path.
    const suffixes = siteFile.split("/").map((_, index, segments) => segments.slice(index).join("/"));
    const existingSuffix = suffixes.find((suffix) => existsSync(suffix));
    if (existingSuffix && this.pathsFromRunner.has(resolve(existingSuffix))) return true;
    // If the path exists as it is, it names a file that the runner did not. Otherwise the root is some other folder.
    if (existingSuffix === siteFile) return false;
    const ending = sep + siteFile.replace(/^(\.\.\/)+/, "").replaceAll("/", sep);
    return [...this.pathsFromRunner].some((path) => path.endsWith(ending));
  }
}
