// Starts a command so that each of its Node processes loads a file of ours first. Nothing here knows of the audit.
//
//   environment.ts  NODE_OPTIONS names the file
//   children.ts     a process that has loaded it passes it on, whatever environment it gives a child
//   shim.ts         a `node` on PATH puts it back, where a shell or a task runner has dropped it
//   witness.ts      tells of the processes that got past all three
import { delimiter, dirname, join } from "node:path";
import { upward } from "../../../config/folders.ts";
import { isNode, pathKey, variablesOf, withHooks, type Reach } from "./environment.ts";
import { writeShim } from "./shim.ts";

export type { Reach };
export { watchForUnhooked } from "./witness.ts";

/** Our own environment, where a command finds the project's tools as under `npx`. */
export function plainEnvironment(): NodeJS.ProcessEnv {
  const key = pathKey(process.env);
  const tools = upward(process.cwd()).map((folder) => join(folder, "node_modules", ".bin"));
  return {
    ...process.env,
    [key]: [...tools, dirname(process.execPath), process.env[key] ?? []].flat().join(delimiter),
  };
}

/** Prepares the folder, once. The result gives the environment to start `program` in. */
export function prepareReach(reach: Reach): (program: string) => NodeJS.ProcessEnv {
  // There a shim would be a batch file, which garbles arguments. So Turborepo is asked to drop no variable instead.
  const isWindows = process.platform === "win32";
  if (!isWindows) writeShim(reach);
  const env = { ...plainEnvironment(), ...(isWindows && { TURBO_ENV_MODE: "loose" }), ...variablesOf(reach) };
  return (program) => withHooks(env, reach, isNode(program));
}
