import { lazy } from "../core/load.ts";

/** It brings all of Node's streams with it, which is a tenth of an empty program's time. */
export const threads = lazy<typeof import("node:worker_threads")>("node:worker_threads");

/** Node replaces `process.abort` on every other thread, and marks the replacement. */
export const isMainThread: boolean = !("disabled" in process.abort);

/** The thread that Node has for module hooks. What `--require` names is loaded there as well. */
export const isHooksThread = (): boolean => !isMainThread && !threads().parentPort;
