import { execFileSync, spawnSync, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { startCommand } from "../launch/index.ts";

export interface Ending {
  /** `"hangs"`: it was stopped at the time limit. */
  result: "passes" | "fails" | "hangs";
  /** The end of what it printed. */
  output: string;
  milliseconds: number;
}

const MAX_OUTPUT = 500_000;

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

async function stop(child: ChildProcess, closed: Promise<unknown>): Promise<void> {
  const pid = child.pid!;
  if (process.platform === "win32") {
    spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    return;
  }
  const pids = [-pid, ...descendantsOf(pid)];
  send("SIGTERM", pids);
  await orLater(closed);
  send("SIGKILL", pids);
}

/** Runs the test command to its end, its time limit or an interruption, and leaves none of its processes behind. */
export async function runCommand(
  command: string[],
  env: NodeJS.ProcessEnv,
  { limit, interrupted }: { limit?: number; interrupted: AbortSignal },
): Promise<Ending> {
  interrupted.throwIfAborted();
  const start = performance.now();
  // With no input, a runner does not go into watch mode. A group of its own lets us stop all that it starts.
  const detached = process.platform !== "win32";
  const child = await startCommand(command, { env, detached, stdio: ["ignore", "pipe", "pipe"] });

  let output = "";
  const streams = [child.stdout!, child.stderr!];
  for (const stream of streams)
    stream.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-MAX_OUTPUT)));
  const closed = once(child, "close");

  const result = await new Promise<Ending["result"]>((resolve) => {
    const giveUp = (): void => end("hangs");
    const timer = limit === undefined ? undefined : setTimeout(giveUp, limit);
    function end(how: Ending["result"]): void {
      clearTimeout(timer);
      interrupted.removeEventListener("abort", giveUp);
      resolve(how);
    }
    interrupted.addEventListener("abort", giveUp);
    child.on("exit", (status) => end(status === 0 ? "passes" : "fails"));
    if (interrupted.aborted) giveUp();
  });
  const milliseconds = performance.now() - start;

  if (result === "hangs") await stop(child, closed);
  else {
    // What it has left running may hold our pipes open, and would meddle with the next run.
    await orLater(closed);
    if (detached) send("SIGKILL", [-child.pid!]);
  }
  for (const stream of streams) stream.destroy();
  interrupted.throwIfAborted();
  return { result, output, milliseconds };
}
