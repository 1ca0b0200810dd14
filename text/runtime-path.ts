import { ownModule } from "../config/own-files.ts";

/**
 * The runtime of this very copy of the package. A file that only uses `node:assert` may lie where `assertsite`
 * does not resolve, as in another package of a monorepo, and its build must not fail for that.
 */
export const runtimePath = (format: "mjs" | "cjs" = "mjs"): string =>
  ownModule("runtime/internal.ts", format === "mjs" ? "import" : "require");
