// Builds the example with Babel and with TypeScript, in both modes, and runs each build.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));

// Stands in for `npm install assertsite`.
rmSync("node_modules", { recursive: true, force: true });
mkdirSync("node_modules");
symlinkSync(fileURLToPath(new URL("../..", import.meta.url)), "node_modules/assertsite", "junction");

const compilers = { Babel: "babel src --extensions .ts --quiet --out-dir", TypeScript: "tspc --outDir" };
const show = (title, text) => console.log(`\n${title}\n\n${text.trimEnd().replace(/^(?=.)/gm, "    ")}`);

function run(command, NODE_ENV, expectedStatus = 0) {
  const { status, stdout, stderr } = spawnSync(command, {
    shell: true,
    encoding: "utf8",
    env: { ...process.env, NODE_ENV },
  });
  if (status !== expectedStatus) throw new Error(`${command} exited with ${status}:\n${stdout}${stderr}`);
  return stdout + stderr;
}

show("src/cart.ts", readFileSync("src/cart.ts", "utf8"));
for (const [name, command] of Object.entries(compilers)) {
  const folder = `dist/${name.toLowerCase()}`;
  run(`${command} ${folder}/debug`, "development");
  run(`${command} ${folder}/release`, "production");
  const crash = run(`node ${folder}/debug/main.js`, "development", 1);
  show(`${name}, debug build, when run:`, /^AssertionError: [^]*?(?=\n {4}at )/m.exec(crash)[0]);
  show(`${name}, release build of cart.js:`, readFileSync(`${folder}/release/cart.js`, "utf8"));
  show(`${name}, release build, when run:`, run(`node ${folder}/release/main.js`, "production"));
}
