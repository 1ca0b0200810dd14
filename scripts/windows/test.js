// `npm run test:windows [-- mocha's arguments]` runs tests on Windows: on the real thing, or else under Wine.
import { spawnSync } from "node:child_process";
import { copyCheckout, installNode, linkForProjects } from "./checkout.js";
import { boot, missingTools, node } from "./wine.js";

const given = process.argv.slice(2);
const namesTests = given.some((arg) => /^(\.[\\/])?test([\\/]|$)/.test(arg));
const args = [
  "node_modules/mocha/bin/mocha.js",
  ...given,
  ...(namesTests ? [] : ["test/windows", "test/portable.test.js"]),
];

if (process.platform === "win32") process.exit(spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1);

const missing = missingTools();
if (missing.length > 0) {
  console.error(`Not found: ${missing.join(", ")}. On Debian: apt-get install wine wine64 binutils-mingw-w64-x86-64`);
  process.exit(2);
}
boot();
installNode();
const checkout = copyCheckout();
// Wine takes seconds to start a process.
const patience = given.includes("--timeout") ? [] : ["--timeout", "600000"];
process.exit(await node([...args, ...patience], checkout, { TEST_LINKED_FOLDER: linkForProjects(checkout) }));
