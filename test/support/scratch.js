// The temporary folder that holds the tests' projects.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Creates a folder inside `parent`, and deletes it when this process exits. */
export function createScratchFolder(parent) {
  // Only the native `realpath` expands a Windows short name such as RUNNER~1.
  const folder = fs.realpathSync.native(fs.mkdtempSync(path.join(parent, "assertsite-")));
  process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** Returns the folder of this test run, and creates it if no parent process has done so. */
export const scratchFolder = () => (process.env.TEST_SCRATCH_FOLDER ??= createScratchFolder(os.tmpdir()));

/**
 * Mocha calls this in its main process, which therefore owns the folder. Mocha 12 kills a parallel worker that takes
 * more than a second to exit, and deleting many projects can take longer.
 */
export function mochaGlobalSetup() {
  scratchFolder();
}
