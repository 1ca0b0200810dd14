// `promptListener`, which stops at each failure and asks the user whether to abort, debug or ignore it.
import { attempt } from "../platform/attempt.ts";
import { builtin, environment } from "../platform/node.ts";
import { report } from "../report/report.ts";
import type { Listener } from "../types.ts";
import { MAX_TRACKED_SITES, siteKey } from "./log.ts";

type GlobalWithPrompt = { prompt?(question: string): string | null };

const STDIN = 0;
const STDERR = 2;

/** A terminal in raw mode delivers Ctrl+C as this character, instead of sending a signal. */
const CTRL_C = "\x03";

/** Blocks until the user answers. Returns nothing if nobody can answer, as in CI or without a terminal. */
function askUser(question: string): string | null | undefined {
  const fs = builtin("fs");
  if (!fs) return (globalThis as GlobalWithPrompt).prompt?.(question);
  if (environment("CI") || ![STDIN, STDERR].every(builtin("tty")!.isatty)) return;
  return attempt(() => {
    // Node makes standard input non-blocking, so a read from it would not wait. Open the terminal again instead.
    const terminal = fs.openSync(globalThis.process.platform === "win32" ? "//./CONIN$" : "/dev/tty", "r+");
    const bytes = new Uint8Array(99);
    fs.writeSync(STDERR, question);
    const length = fs.readSync(terminal, bytes);
    fs.closeSync(terminal);
    if (length) return String.fromCharCode(...bytes);
  });
}

function waitForDebugger(): void {
  const inspector = builtin("inspector");
  // Node cannot tell whether a debugger is attached. If the inspector is already open, we assume that one is.
  if (!inspector || inspector.url()) return;
  // Debuggers find port 9229 without being configured. If it is in use, port 0 picks any free port.
  for (const port of [9229, 0]) if (!inspector.url()) inspector.open(port, "127.0.0.1");
  builtin("fs")!.writeSync(STDERR, "Waiting for a debugger: attach with chrome://inspect or your editor.\n");
  inspector.waitForDebugger();
}

/**
 * Creates a listener that asks what to do at each failure, in the terminal or in a browser's dialog.
 * If there is nobody to ask, the failed check throws.
 */
export function promptListener(): Listener {
  const ignoredSites = new Set<string>();
  return {
    name: "prompt",
    fail(failure) {
      if (!failure.fatal && ignoredSites.has(siteKey(failure))) return "continue";
      const choices =
        "[a] Abort  [r] Retry in the debugger" + (failure.fatal ? "" : "  [i] Ignore  [s] Ignore this site always");
      // Ask until the answer is valid. The report is printed only the first time.
      for (let heading = `AssertionError: ${report(failure)}\n`; ; heading = "") {
        const answer = (askUser(`${heading}${choices}: `) ?? "a").trim()[0]?.toLowerCase();
        if (answer === "a" || answer === CTRL_C) return "throw";
        if (answer === "r") {
          waitForDebugger();
          return "break";
        }
        if (!failure.fatal && (answer === "i" || answer === "s")) {
          if (answer === "s" && ignoredSites.size < MAX_TRACKED_SITES) ignoredSites.add(siteKey(failure));
          return "continue";
        }
      }
    },
  };
}
