// Turborepo's settings for a launch. They can only be given as environment variables, and must override the user's.
// So the user's values are saved under other names, and each Node process puts them back for its own program to read.

/** Turborepo would answer for the command from its cache, and fill that with our builds. */
export const NO_TASK_CACHE: Record<string, string> = { TURBO_CACHE: "local:,remote:" };

const OVERRIDES: Record<string, string> = {
  ...NO_TASK_CACHE,
  // On Windows a shim would be a batch file, which garbles arguments. So Turborepo is asked to drop no variable instead.
  ...(process.platform === "win32" && { TURBO_ENV_MODE: "loose" }),
};

/** It begins with `TURBO_`, so that Turborepo passes it on to its tasks. */
const savedName = (name: string): string => `${name}_BEFORE_ASSERTSITE`;

/** Changes the environment for a child process. */
export function overrideTurboVariables(env: NodeJS.ProcessEnv): void {
  for (const [name, value] of Object.entries(OVERRIDES)) {
    // The value is saved as JSON, where `null` stands for a variable that was not set.
    env[savedName(name)] ??= JSON.stringify(env[name] ?? null);
    env[name] = value;
  }
}

/** Undoes `overrideTurboVariables` in this process. */
export function restoreTurboVariables(): void {
  const { env } = process;
  for (const [name, value] of Object.entries(OVERRIDES)) {
    const saved = env[savedName(name)];
    delete env[savedName(name)];
    // A shell script may have set the variable again on the way here.
    if (saved === undefined || env[name] !== value) continue;
    const before = JSON.parse(saved) as string | null;
    if (before === null) delete env[name];
    else env[name] = before;
  }
}
