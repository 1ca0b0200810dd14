// Creates the disposable handles that `listeners.add`, `suspend`, `observe` and `record` return.
import type { Handle } from "../types.ts";

export function createHandle(dispose: () => void): Handle {
  // On an engine that has no `Symbol.dispose`, compilers that lower `using` look for this registered symbol instead.
  return { dispose, [Symbol.dispose ?? Symbol.for("Symbol.dispose")]: dispose } as Handle;
}
