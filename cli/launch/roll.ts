// Windows has no process groups, and no way from a shell that has ended to its children. So each Node process holds a
// file open that is named after it. Windows deletes that when the process ends, however it does, so the roll never has
// an id that has passed to another program. And a Node process takes the programs that it has started with it.
import { constants, openSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../../runtime/platform/attempt.ts";
import { isWindows } from "./environment.ts";

/** libuv's UV_FS_O_TEMPORARY, which Node passes on but has no name for. */
const DELETE_ON_CLOSE = 0x40;

/** A process may outlive the launch's folder. */
export function signRoll(folder: string): void {
  const flags = constants.O_CREAT | constants.O_WRONLY | DELETE_ON_CLOSE;
  if (isWindows) attempt(() => openSync(join(folder, `${process.pid}.pid`), flags));
}

/** The ids of the processes that have signed, and are still running. */
export const readRoll = (folder: string): number[] =>
  readdirSync(folder).flatMap((name) => (/^\d+\.pid$/.test(name) ? Number.parseInt(name) : []));
