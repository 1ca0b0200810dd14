// Reads the flags that Node was started with.

/** The flags on the command line and in `NODE_OPTIONS`. A value that follows its flag after a space is an item too. */
export const nodeFlags = (): string[] => [...process.execArgv, ...(process.env.NODE_OPTIONS ?? "").split(" ")];
