import type { Handle } from "../types.ts";

/** Where `Symbol.dispose` is missing, compilers that lower `using` look for the registered symbol. */
export function handle(dispose: () => void): Handle {
  return { dispose, [Symbol.dispose ?? Symbol.for("Symbol.dispose")]: dispose } as Handle;
}
