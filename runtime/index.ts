export { assert, DEBUG, defined, fail, invariant, trace, unreachable, verify } from "./checks.ts";
export { AssertionError } from "./error.ts";
export { listeners, suspend } from "./listeners.ts";
export { logListener } from "./log-listener.ts";
export { promptListener } from "./prompt-listener.ts";
export { breakListener, throwListener } from "./ready-listeners.ts";
export type { Failure, Listener, Message, Site, TraceEntry, Verdict } from "./types.ts";
