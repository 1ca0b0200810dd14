import { MAX_SITES, siteKey } from "./log.ts";
import { builtin, environment } from "../platform/node.ts";
import { attempt } from "../platform/attempt.ts";
import { report } from "../report/report.ts";
import type { Listener } from "../types.ts";

type WithPrompt = { prompt?(question: string): string | null };

/** The answer, or nothing when nobody can give one. */
function ask(question: string): string | null | undefined {
  const fs = builtin("fs");
  if (!fs) return (globalThis as WithPrompt).prompt?.(question);
  if (environment("CI") || ![0, 2].every(builtin("tty")!.isatty)) return;
  return attempt(() => {
    // Node makes standard input non-blocking, so the terminal is opened afresh.
    const terminal = fs.openSync(globalThis.process.platform === "win32" ? "//./CONIN$" : "/dev/tty", "r+");
    const bytes = new Uint8Array(99);
    fs.writeSync(2, question);
    const length = fs.readSync(terminal, bytes);
    fs.closeSync(terminal);
    if (length) return String.fromCharCode(...bytes);
  });
}

/** Node cannot tell whether a debugger is attached, so an open inspector is taken to have one. */
function awaitDebugger(): void {
  const inspector = builtin("inspector");
  if (!inspector || inspector.url()) return;
  // Debuggers look on 9229 by themselves. When that is taken, any free port will do.
  for (const port of [9229, 0]) if (!inspector.url()) inspector.open(port, "127.0.0.1");
  builtin("fs")!.writeSync(2, "Waiting for a debugger: attach with chrome://inspect or your editor.\n");
  inspector.waitForDebugger();
}

/** Asks what to do at each failure, in the terminal or in a browser's dialog. It throws when it cannot ask. */
export function promptListener(): Listener {
  const ignored = new Set<string>();
  return {
    name: "prompt",
    fail(failure) {
      if (!failure.fatal && ignored.has(siteKey(failure))) return "continue";
      const choices =
        "[a] Abort  [r] Retry in the debugger" + (failure.fatal ? "" : "  [i] Ignore  [s] Ignore this site always");
      for (let question = `AssertionError: ${report(failure)}\n`; ; question = "") {
        const answer = (ask(`${question}${choices}: `) ?? "a").trim()[0]?.toLowerCase();
        // A terminal in raw mode hands over Ctrl+C as a character.
        if (answer === "a" || answer === "\x03") return "throw";
        if (answer === "r") {
          awaitDebugger();
          return "break";
        }
        if (!failure.fatal && (answer === "i" || answer === "s")) {
          if (answer === "s" && ignored.size < MAX_SITES) ignored.add(siteKey(failure));
          return "continue";
        }
      }
    },
  };
}
