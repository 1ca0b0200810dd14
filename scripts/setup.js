// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work on a fresh clone.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// npm reads the standard output of `prepare` when it packs, so nothing here may write to it.
const run = (command) => execSync(command, { stdio: ["ignore", process.stderr, process.stderr] });

function modified(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  return Math.max(
    stats.mtimeMs,
    ...(stats.isDirectory() ? readdirSync(path).map((name) => modified(join(path, name))) : []),
  );
}

const isInstalled = modified("node_modules/.package-lock.json") >= modified("package-lock.json");
const isNpmInstalling = process.env.npm_lifecycle_event === "prepare" && existsSync("node_modules/tsdown");
if (!isInstalled && !isNpmInstalling) run("npm ci --include=dev --ignore-scripts --dry-run=false");

const { include: sources } = JSON.parse(readFileSync("tsconfig.json", "utf8"));
const inputs = [...sources, "tsdown.config.js", "package-lock.json"];
if (modified("dist") < Math.max(...inputs.map(modified))) run("npm run --silent build");
