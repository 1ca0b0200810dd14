// Tells which of Node's threads this code is running on.
import { lazy } from "../core/load.ts";

/** `node:worker_threads` loads all of Node's streams, which adds a tenth to the run time of an empty program. */
export const threads = lazy<typeof import("node:worker_threads")>("node:worker_threads");

/** In a worker, Node 20 and later replace `process.abort` with a stub marked `disabled`. Testing that loads nothing. */
export const isMainThread: boolean = !("disabled" in process.abort);

/** Whether this is the thread on which Node runs module hooks. Node loads `--require` modules there too. */
export const isHooksThread = (): boolean => !isMainThread && !threads().parentPort;
