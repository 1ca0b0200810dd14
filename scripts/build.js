// Builds the package into dist/. The output goes to another folder first, and replaces dist/ only when it is complete,
// so a failed or interrupted build leaves nothing partial for `npm pack` to find.
import { renameSync, rmSync } from "node:fs";
// tsdown's command warns that it will leave Node 20, which says nothing of this package. Its API does not.
import { build } from "tsdown";
import { inputsModified, recordBuild } from "./build-record.js";

const [PARTIAL, PREVIOUS] = [".dist-partial", ".dist-previous"];
const remove = (folder) => rmSync(folder, { recursive: true, force: true });

const inputs = inputsModified();
[PARTIAL, PREVIOUS].forEach(remove);
await build({ logLevel: "error", outDir: PARTIAL });

// Deleting dist/ in place could be interrupted halfway. Renaming it cannot.
try {
  renameSync("dist", PREVIOUS);
} catch (error) {
  if (error.code !== "ENOENT") throw error;
}
renameSync(PARTIAL, "dist");
recordBuild(inputs);
remove(PREVIOUS);
