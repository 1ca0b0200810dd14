// The entry point `assertsite`: the checks, the listeners, the printers and `observe`.
//
// The runtime runs inside the user's program, in Node, browsers and edge runtimes. So it has no dependencies and no
// `node:` imports. The build joins its modules into a few files (see tsdown.config.js), because loading one file for
// each module adds a quarter to the start-up time of a small program. `invariant` and `observe` each get a file of
// their own, because some bundlers can only leave out whole files.
export { assert, DEBUG, defined, fail, invariant, trace, unreachable, verify } from "./api/checks.ts";
export { AssertionError } from "./api/error.ts";
export { breakListener, throwListener } from "./listeners/built-in.ts";
export { listeners, suspend } from "./listeners/list.ts";
export { logListener } from "./listeners/log.ts";
export { promptListener } from "./listeners/prompt.ts";
export type { ObservedError } from "./observers/error.ts";
export { observe } from "./observers/observe.ts";
export { printers } from "./report/printers.ts";
export { report } from "./report/report.ts";
export type { Failure, Listener, Message, Printer, Site, TraceEntry, Verdict } from "./types.ts";
