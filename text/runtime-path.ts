// Locates the runtime that transformed code imports as `assertsite/internal`.
import { ownModule } from "../config/own-files.ts";

/**
 * The runtime of this copy of the package. A file that only uses `node:assert` may be in a folder where `assertsite`
 * does not resolve, such as another package of a monorepo, and its build must not fail because of that.
 */
export const runtimePath = (format: "mjs" | "cjs" = "mjs"): string =>
  ownModule("runtime/internal.ts", format === "mjs" ? "import" : "require");
