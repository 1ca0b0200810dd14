export { assert, DEBUG, defined, fail, invariant, trace, unreachable, verify } from "./api/checks.ts";
export { AssertionError } from "./api/error.ts";
export { listeners, suspend } from "./listeners/list.ts";
export { logListener } from "./listeners/log.ts";
export { promptListener } from "./listeners/prompt.ts";
export { breakListener, throwListener } from "./listeners/ready.ts";
export { report } from "./report/report.ts";
export type { Failure, Listener, Message, Site, TraceEntry, Verdict } from "./types.ts";
