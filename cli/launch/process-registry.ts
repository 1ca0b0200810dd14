// Keeps track of which Node processes of a launch are still running on Windows, so that `audit` can stop them.
//
// Windows has no process groups, and `taskkill /t` cannot find the children of a shell that has ended. A plain list of
// process ids would be dangerous, because Windows soon gives an id to another program. So each Node process holds open
// a file named `<pid>.pid`, which Windows deletes when the process ends, however it ends. Stopping those processes is
// enough, because a Node process on Windows takes the programs that it has started with it.
import { constants, openSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../../runtime/platform/attempt.ts";
import { isWindows } from "./environment.ts";

/** libuv's UV_FS_O_TEMPORARY. Node passes this flag on, but has no constant for it. */
const DELETE_ON_CLOSE = 0x40;

export function registerThisProcess(folder: string): void {
  if (!isWindows) return;
  const flags = constants.O_CREAT | constants.O_WRONLY | DELETE_ON_CLOSE;
  // The folder is gone if this process was started after the launch had ended.
  attempt(() => openSync(join(folder, `${process.pid}.pid`), flags));
}

/** The ids of the registered processes that are still running. */
export function registeredProcesses(folder: string): number[] {
  const names = readdirSync(folder).filter((name) => /^\d+\.pid$/.test(name));
  return names.map((name) => Number.parseInt(name));
}
