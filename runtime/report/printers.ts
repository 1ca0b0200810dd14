// `printers`: the public API that teaches reports about types that the user does not own, such as an Immer draft.
import { createHandle } from "../api/handle.ts";
import { attempt } from "../platform/attempt.ts";
import type { Handle, Printer } from "../types.ts";

/** All copies of the runtime share this object, and they may be of different versions. So do not rename its fields. */
interface PrinterRegistry {
  printers: Set<Printer>;
  isInsidePrinter?: boolean;
}

const sharedRegistry = (): PrinterRegistry =>
  ((globalThis as Record<symbol, PrinterRegistry>)[Symbol.for("assertsite.printers")] ??= { printers: new Set() });

/** The printers of this process, which decide how a report shows a value. At the start there are none. */
export const printers = {
  /**
   * Adds a function that takes a value and returns the value to show in its place, or `undefined` to pass. Printers are
   * tried in the order in which they were added, and one that throws is skipped. The report's limits and redaction
   * apply to the result. Dispose of the returned handle to remove the printer.
   *
   * @example
   * printers.add((value) => (isDraft(value) ? current(value) : undefined)); // Immer
   */
  add(printer: Printer): Handle {
    if (typeof printer !== "function") {
      throw new TypeError(
        "assertsite: printers.add() needs a function that returns the value to show, or undefined to pass. " +
          "For example, pass (value) => (value instanceof Money ? value.format() : undefined).",
      );
    }
    if (Object.prototype.toString.call(printer) === "[object AsyncFunction]") {
      throw new TypeError(
        "assertsite: printers.add() cannot take an async function, because a report is written at once. " +
          "Pass a function that returns the value to show.",
      );
    }
    // Each call adds its own wrapper, so that disposing of one handle leaves another use of the same function alone.
    const entry: Printer = (value) => printer(value);
    const registry = sharedRegistry();
    registry.printers.add(entry);
    return createHandle(() => void registry.printers.delete(entry));
  },
};

/** Returns the first answer that a printer gives for `value`, or else `value` itself. */
export function applyPrinters(value: unknown): unknown {
  const registry = sharedRegistry();
  // If a check fails inside a printer, its report must not call that printer again.
  if (registry.isInsidePrinter) return value;
  for (const printer of registry.printers) {
    registry.isInsidePrinter = true;
    const replacement = attempt(() => printer(value));
    registry.isInsidePrinter = false;
    if (replacement !== undefined) return replacement;
  }
  return value;
}
