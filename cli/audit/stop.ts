// Stops the processes of a test run, which could otherwise disturb the next run.
import { execFileSync, spawnSync, type ChildProcess } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { auditLeftovers } from "../../core/diagnostics/catalogue/audit-and-run.ts";
import type { Problem } from "../../core/index.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import { isWindows } from "../launch/environment.ts";
import { registeredProcesses } from "../launch/process-registry.ts";

export interface StartedCommand {
  child: ChildProcess;
  /** Settles once no process holds the command's output open. */
  closed: Promise<unknown>;
  launchFolder: string;
}

/** How many milliseconds a process is given to clean up, or to write its last output. */
const GRACE_PERIOD = 1000;

const waitBrieflyFor = (event: Promise<unknown>): Promise<unknown> =>
  Promise.race([event, sleep(GRACE_PERIOD, undefined, { ref: false })]);

/** A negative id stands for a whole process group. A process that has already ended is skipped. */
function sendSignal(signal: NodeJS.Signals, pids: number[]): void {
  for (const pid of pids) attempt(() => process.kill(pid, signal));
}

/** This is the only way to find a process that has left the command's group. It works only while its parent lives. */
function descendantsOf(pid: number): number[] {
  const table = attempt(() => execFileSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" })) ?? "";
  const rows = table.split("\n").map((line) => line.trim().split(/\s+/).map(Number));
  const family = new Set([pid]);
  // A loop over a set also visits the items that are added on the way.
  for (const member of family) {
    for (const [id, parentId] of rows) if (parentId === member) family.add(id!);
  }
  family.delete(pid);
  return [...family];
}

/** Stops a process and its descendants on Windows. Returns a warning if that fails. */
function taskkill(pid: number): Problem[] {
  const args = ["/pid", String(pid), "/t", "/f"];
  const { error, status, stderr } = spawnSync("taskkill", args, { encoding: "utf8", windowsHide: true });
  if (status === 0) return [];
  return [auditLeftovers.programs(error?.message ?? (stderr.trim().split(/\r?\n/)[0] || `exit code ${status}`))];
}

/** Stops a command that is still running, and everything that it has started. Returns any warnings. */
export async function stopCommand({ child, closed, launchFolder }: StartedCommand): Promise<Problem[]> {
  if (!isWindows) {
    const pids = [-child.pid!, ...descendantsOf(child.pid!)];
    sendSignal("SIGTERM", pids);
    await waitBrieflyFor(closed);
    sendSignal("SIGKILL", pids);
    return [];
  }
  const warnings = taskkill(child.pid!);
  child.kill();
  sendSignal("SIGKILL", registeredProcesses(launchFolder));
  // Windows cannot remove the launch's folder while a process has a file in it open.
  await waitBrieflyFor(closed);
  return warnings;
}

/** Stops the processes that are still running after the command itself has ended. */
export async function stopLeftoverProcesses({ child, closed, launchFolder }: StartedCommand): Promise<void> {
  await waitBrieflyFor(closed);
  sendSignal("SIGKILL", isWindows ? registeredProcesses(launchFolder) : [-child.pid!]);
  if (isWindows) await waitBrieflyFor(closed);
}
