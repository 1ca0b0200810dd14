// A Windows to test on: a Wine prefix with Windows' own build of Node. It is made once, and kept in the user's cache.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const prefix = path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache"), "assertsite-wine");

/** The folder that Wine shows as `C:\`. */
export const drive = path.join(prefix, "drive_c");

const env = {
  ...process.env,
  WINEPREFIX: prefix,
  WINEARCH: "win64",
  WINEDEBUG: "-all",
  // Or Wine offers to download Mono and Gecko, and adds entries to the desktop's menu.
  WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
  WINEPATH: "C:\\node",
  LC_ALL: "C.UTF-8",
  npm_config_update_notifier: "false",
};

const call = (program, ...args) => execFileSync(program, args, { cwd: prefix, env, stdio: "ignore" });

export const missingTools = () =>
  ["wine", "wineserver", "x86_64-w64-mingw32-as", "x86_64-w64-mingw32-ld"].filter(
    (tool) => spawnSync(tool, ["--version"]).error,
  );

/** Programs in Go and Rust, such as esbuild and Rollup, need one function of a library that Wine 8 does not have. */
function addRandomNumbers() {
  const library = path.join(drive, "windows/system32/bcryptprimitives.dll");
  if (fs.existsSync(library)) return;
  const definition = ["LIBRARY bcryptprimitives.dll", "EXPORTS", "ProcessPrng = advapi32.SystemFunction036", ""];
  fs.writeFileSync(path.join(prefix, "random.def"), definition.join("\n"));
  call("x86_64-w64-mingw32-as", "-o", "empty.o");
  call("x86_64-w64-mingw32-ld", "--shared", "-e", "0", "-o", library, "empty.o", "random.def");
}

/** Starts Wine's server, which would otherwise start anew for each program. It ends with us, and all its programs too. */
export function boot() {
  fs.mkdirSync(prefix, { recursive: true });
  if (spawnSync("wineserver", ["-p"], { env, stdio: "ignore" }).status !== 0)
    throw new Error(`Wine is in use by another run. Wait for that, or end it: WINEPREFIX="${prefix}" wineserver -k`);
  process.on("exit", () => spawnSync("wineserver", ["-k"], { env }));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
  // Node refuses the Windows 7 that Wine 8 claims to be.
  call("wine", "winecfg", "-v", "win10");
  addRandomNumbers();
}

/** Runs Windows' Node, and gives its exit code. That cannot write to a Unix pipe, so its output goes by way of a file. */
export async function node(args, cwd, variables) {
  const log = path.join(prefix, "output.log");
  const [writer, reader] = [fs.openSync(log, "w"), fs.openSync(log, "r")];
  const options = { cwd, env: { ...env, ...variables }, stdio: ["ignore", writer, writer] };
  const child = spawn("wine", ["C:\\node\\node.exe", ...args], options);
  const ended = once(child, "exit");
  const chunk = Buffer.alloc(65536);
  for (let ending; !ending;) {
    ending = await Promise.race([ended, sleep(200)]);
    for (let size; (size = fs.readSync(reader, chunk)) > 0;) process.stdout.write(Buffer.from(chunk.subarray(0, size)));
  }
  return child.exitCode ?? 1;
}
