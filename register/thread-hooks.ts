// What Node's thread for hooks imports. It goes on as CommonJS, for the reason that index.ts gives.
import { createRequire } from "node:module";

export const { initialize, resolve, load } = createRequire(import.meta.url)(
  "./hooks.cjs",
) as typeof import("./hooks.ts");
