// Ends the processes of a run, which would otherwise meddle with the next.
import { execFileSync, spawnSync, type ChildProcess } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { isWindows } from "../launch/environment.ts";
import { registeredProcesses } from "../launch/process-registry.ts";

export interface Started {
  child: ChildProcess;
  /** Settles once no process holds its output open. */
  closed: Promise<unknown>;
  /** The launch's. */
  folder: string;
}

/** How long a process is given to tidy up, or to hand over its last output. */
const GRACE = 1000;

/** Those that have left the command's process group are found only this way, and only while their parents live. */
function descendantsOf(pid: number): number[] {
  let table: number[][];
  try {
    const text = execFileSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" });
    table = text.split("\n").map((line) => line.trim().split(/\s+/).map(Number));
  } catch {
    return [];
  }
  const found = new Set([pid]);
  for (const parent of found) for (const [id, parentId] of table) if (parentId === parent) found.add(id!);
  return [...found].slice(1);
}

function send(signal: NodeJS.Signals, pids: number[]): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It has ended.
    }
  }
}

const orLater = (event: Promise<unknown>): Promise<unknown> =>
  Promise.race([event, sleep(GRACE, undefined, { ref: false })]);

/** Gives the reason, if it fails. */
function taskkill(pid: number): string | undefined {
  const args = ["/pid", String(pid), "/t", "/f"];
  const { error, status, stderr } = spawnSync("taskkill", args, { encoding: "utf8", windowsHide: true });
  if (status === 0) return undefined;
  return error?.message ?? (stderr.trim().split(/\r?\n/)[0] || `exit code ${status}`);
}

/** Stops a command that is still running, with all that it has started. Gives a warning if it may have missed some. */
export async function stopCommand({ child, closed, folder }: Started): Promise<string | undefined> {
  if (!isWindows) {
    const pids = [-child.pid!, ...descendantsOf(child.pid!)];
    send("SIGTERM", pids);
    await orLater(closed);
    send("SIGKILL", pids);
    return undefined;
  }
  const problem = taskkill(child.pid!);
  child.kill();
  send("SIGKILL", registeredProcesses(folder));
  // Until they are gone, they keep our files from being removed.
  await orLater(closed);
  return (
    problem &&
    `taskkill failed (${problem}), so the command may have left programs running. Look for them in the Task Manager.`
  );
}

/** Stops what a command that has ended has left running. */
export async function stopLeftovers({ child, closed, folder }: Started): Promise<void> {
  await orLater(closed);
  send("SIGKILL", isWindows ? registeredProcesses(folder) : [-child.pid!]);
  if (isWindows) await orLater(closed);
}
