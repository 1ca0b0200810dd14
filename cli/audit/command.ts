import { once } from "node:events";
import { isWindows } from "../launch/environment.ts";
import { startCommand, type CommandToStart } from "../launch/start-command.ts";
import { stopCommand, stopLeftovers } from "./stop.ts";

export interface Ending {
  /** `"hangs"`: it was stopped at the time limit. */
  result: "passes" | "fails" | "hangs";
  /** The end of what it printed. */
  output: string;
  milliseconds: number;
}

interface Conditions {
  limit?: number;
  interrupted: AbortSignal;
  /** The launch's. */
  folder: string;
  warn(text: string): void;
}

const MAX_OUTPUT = 500_000;

/** Runs the test command to its end, its time limit or an interruption, and leaves none of its processes behind. */
export async function runCommand(
  command: CommandToStart,
  { limit, interrupted, folder, warn }: Conditions,
): Promise<Ending> {
  interrupted.throwIfAborted();
  const start = performance.now();
  // With no input, a runner does not go into watch mode. A group of its own lets us stop all that it starts.
  const child = await startCommand(command, { detached: !isWindows, stdio: ["ignore", "pipe", "pipe"] });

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

  const warning = await (result === "hangs" ? stopCommand : stopLeftovers)({ child, closed, folder });
  if (warning) warn(warning);
  for (const stream of streams) stream.destroy();
  interrupted.throwIfAborted();
  return { result, output, milliseconds };
}
