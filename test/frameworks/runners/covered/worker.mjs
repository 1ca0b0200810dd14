import { Worker } from "node:worker_threads";

export const worker = new Worker(new URL("main.mjs", import.meta.url));
