// Lets Node import this repository's TypeScript sources without a build, through tsx. It also makes `assertsite` and
// its entry points, such as `assertsite/transform`, resolve to the sources instead of dist/.
//
//   node --import ./scripts/load-sources.js scripts/some-script.js
//
// A script can also import this file itself. It must then load the sources with `await import(…)`, because Node
// resolves all the static imports of a module before it runs any of them.
import { fileURLToPath } from "node:url";

// tsx reads this variable as it loads, for both `import` and `require`.
process.env.TSX_TSCONFIG_PATH = fileURLToPath(new URL("../tsconfig.sources.json", import.meta.url));
await import("tsx");
