// Runs a compiled program of `expressions.js`, and supplies the objects that the program finds in `globalThis.world`.
import { inspect } from "node:util";
import { listeners } from "assertsite";
import { execute } from "../support/execute.js";

const describe = (value) => inspect(value, { depth: 1 });

/**
 * Every getter and call of the program writes to `log`, so the log shows their order and their number. `failures` has
 * the failed checks, and `nonNulls` the failed `x!`. `verdict` is what the listener answers.
 */
export async function evaluateExpressions(compiled, file, verdict, { isListenerQuiet = false } = {}) {
  const log = [];
  const failures = [];
  const nonNulls = [];
  const notes = [];
  const begun = new Map();
  const pending = [];
  const logged = (label, value) => (log.push(`${label} ${describe(value)}`), value);

  class Box {
    constructor(held) {
      this.held = held;
    }
    echo(value) {
      return logged(`echo on ${this?.constructor.name}`, value);
    }
    tag(_, value) {
      return this.echo(value);
    }
    inner() {
      return logged("inner", this);
    }
    setHeld(value) {
      return logged("setHeld", value);
    }
    valueOf() {
      return logged("valueOf", 2);
    }
  }

  const valueFor = { yes: () => 3, no: () => 0, nil: () => undefined, box: () => new Box() };
  globalThis.world = {
    Box,
    spy: new Proxy({}, { get: (_, name) => logged(name, valueFor[name.replace(/\d+/, "")]()) }),
    log: (...values) => void logged("log", values),
    look: (number, value) => logged(`look ${number}`, value),
    same: (value) => value,
    // Async functions run one after the other. Removing an assert removes its `await`, which would change how they interleave.
    later: (action) => void pending.push(action),
    drive(generator) {
      for (let step = generator.next(), count = 0; !logged("step", step).done;) step = generator.next(count++ % 2);
    },
    begin: (message) => void begun.set(message, notes.length),
    note: (text, value) => (notes.push(`${text} = ${describe(value)}`), value),
  };

  const before = listeners.list();
  listeners.clear();
  listeners.add({
    fail({ id, message, values, fatal }) {
      // An `x!` has no message. When the listener lets it continue, the program must run as it was written.
      if (message === undefined) return void nonNulls.push([id, ...values.map(({ value }) => describe(value))]);
      // Untransformed, node:assert notifies no listener, so its failures are not logged here. The program logs the exception.
      if (!fatal && !isListenerQuiet) log.push(`failed ${message}`);
      const reported = values.map(({ expression, value }) => ({
        expression,
        text: `${expression} = ${describe(value)}`,
      }));
      failures.push({ message, fatal, reported, computed: notes.slice(begun.get(message)) });
      return verdict;
    },
  });
  try {
    await execute(compiled, file);
    while (pending.length > 0)
      await pending
        .shift()()
        .catch((error) => logged("rejected", error.name));
  } finally {
    listeners.clear();
    before.forEach(listeners.add);
  }
  return { log, failures, nonNulls };
}
