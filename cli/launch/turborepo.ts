// Configures Turborepo 2 for a launch. Its settings can only be given as environment variables, which must override the
// user's. So the user's values are saved under other names, and each Node process restores them for its own program.

/** With its cache on, Turborepo would skip the command, and would store the launch's builds for later use. */
export const NO_TASK_CACHE: Record<string, string> = { TURBO_CACHE: "local:,remote:" };

const OVERRIDES: Record<string, string> = {
  ...NO_TASK_CACHE,
  // Windows has no `node` shim to restore the variables that Turborepo filters out, so it is told not to filter.
  ...(process.platform === "win32" && { TURBO_ENV_MODE: "loose" }),
};

/** The name begins with `TURBO_`, so that Turborepo passes it on to its tasks. */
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
