// npm run bench [-- runtime cliff beside observed processes babel preset-env bundler tspc scaling scan check eslint sizes]
import { execFileSync } from "node:child_process";
import os from "node:os";
import { fileURLToPath } from "node:url";
import { install } from "../scripts/install.js";

const GROUPS = {
  runtime: async () => (await import("./runtime.js")).runtime(),
  cliff: async () => (await import("./runtime.js")).cliff(),
  beside: async () => (await import("./runtime.js")).beside(),
  observed: async () => (await import("./observed.js")).observed(),
  processes: async () => (await import("./processes.js")).processes(),
  babel: async () => (await import("./builds.js")).withBabel(),
  "preset-env": async () => (await import("./builds.js")).withPresetEnv(),
  bundler: async () => (await import("./builds.js")).withBundler(),
  tspc: async () => (await import("./builds.js")).withTspc(),
  scaling: async () => (await import("./scaling.js")).scaling(),
  scan: async () => (await import("./scan.js")).scan(),
  check: async () => (await import("./lint.js")).check(),
  eslint: async () => (await import("./lint.js")).eslint(),
  sizes: async () => (await import("./sizes.js")).sizes(),
};

const print = (cells) => console.log(`| ${cells.join(" | ")} |`);
const args = process.argv.slice(2);

if (args[0] === "--rows") {
  for await (const cells of await GROUPS[args[1]]()) print(cells);
} else {
  const unknown = args.find((name) => !Object.hasOwn(GROUPS, name));
  if (unknown) throw new Error(`There is no benchmark "${unknown}". There are ${Object.keys(GROUPS).join(", ")}.`);
  install(fileURLToPath(new URL(".", import.meta.url)));
  console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}\n`);
  print(["What", "Measured", "Target", "Result", "Beside it"]);
  print(Array(5).fill("---"));
  // A process for each group, so that none inherits another's garbage or compiled code.
  for (const name of args.length > 0 ? args : Object.keys(GROUPS)) {
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), "--rows", name], { stdio: "inherit" });
  }
}
