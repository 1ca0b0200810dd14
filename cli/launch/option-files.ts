// Node 20 to 26 ignore a NODE_OPTIONS in an `--env-file`, and `nodeOptions` in node.config.json, if the variable is
// already set. So when Node is given such a file and the variable holds only our hook, the hook becomes an argument:
//
//   before:  NODE_OPTIONS='--require preload.cjs' node --env-file=.env app.js
//   after:   node --require=preload.cjs --env-file=.env app.js
//
// node-shim.ts applies the same rule in shell script.
import { basename } from "node:path";
import { addPreloadFlag, variableKey, preloadFlag, type HookSetup } from "./environment.ts";

/** How the flags that name such a file begin. A match among the script's own arguments does no harm. */
export const OPTION_FILE_FLAGS: string[] = [
  "--env-file",
  "--config-file",
  "--experimental-config-file",
  "--experimental-default-config-file",
];

export const preloadArgument = ({ preload }: HookSetup): string => `--require=${preload}`;

export interface ArgumentsAndEnvironment {
  args: string[];
  env: NodeJS.ProcessEnv;
}

/** The arguments and environment to start `program` with. `env` must already have our hooks. */
export function respectingOptionFiles(
  program: string,
  { args, env }: ArgumentsAndEnvironment,
  setup: HookSetup,
): ArgumentsAndEnvironment {
  const { [variableKey(env, "NODE_OPTIONS")]: options, ...otherVariables } = env;
  const namesFile = args.some((arg) => OPTION_FILE_FLAGS.some((flag) => String(arg).startsWith(flag)));
  // `node --run` loads no JavaScript, so only the variable can carry the hook to the script that it starts.
  const runsScript = args.some((arg) => /^--run(=|$)/.test(arg));
  const isNode = program === process.execPath || /^node(\.exe)?$/.test(basename(program));
  if (!isNode || !namesFile || runsScript || options !== preloadFlag(setup)) return { args, env };
  return { args: [preloadArgument(setup), ...args], env: otherVariables };
}

/** In a process that was given the hook as an argument, moves it back to NODE_OPTIONS, where children inherit it. */
export function movePreloadToEnvironment(setup: HookSetup): void {
  if (!process.execArgv.includes(preloadArgument(setup))) return;
  process.execArgv = process.execArgv.filter((arg) => arg !== preloadArgument(setup));
  addPreloadFlag(process.env, setup);
}
