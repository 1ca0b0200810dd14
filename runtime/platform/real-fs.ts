// Lets our own file access bypass the stubs and mocks that a user's test has put on `fs`.
//
// It is not enough to keep a reference to each function that we call. Node's functions call each other through the `fs`
// object (`appendFileSync` calls `fs.writeFileSync`), and so do `require` and the libraries that we use.
import { attempt } from "./attempt.ts";
import { builtin } from "./node.ts";

type Functions = Record<string, unknown>;

/** Getters are skipped, because reading one would load more of Node. */
function functionsOfFs(): Functions {
  const properties = Object.entries(Object.getOwnPropertyDescriptors(builtin("fs") ?? {}));
  return Object.fromEntries(
    properties.flatMap(([name, { value }]) => (typeof value === "function" ? [[name, value]] : [])),
  );
}

/** Our hooks load this module before any code of the user's runs. */
const originals = /* @__PURE__ */ functionsOfFs();

/** Puts `value` in a property, and returns a function that puts back what was there. */
function replace(object: object, name: string, value: unknown): () => void {
  const before = Object.getOwnPropertyDescriptor(object, name);
  Reflect.defineProperty(object, name, { value });
  return () => void (before ? Reflect.defineProperty(object, name, before) : Reflect.deleteProperty(object, name));
}

/**
 * mock-fs 5 works below `fs`: it redirects Node's native binding for as long as that has a `_mockedBinding`.
 * Its own `bypass` function also works by removing this property.
 */
function suspendMockFs(): (() => void) | undefined {
  const process = globalThis.process as unknown as { binding(name: "fs"): { _mockedBinding?: unknown } };
  const binding = attempt(() => process.binding("fs"));
  return binding?._mockedBinding ? replace(binding, "_mockedBinding", undefined) : undefined;
}

/** Runs `action` on the real file system. It must be synchronous, and must not call the user's code. */
export function withRealFs<Result>(action: () => Result): Result {
  const fs = builtin("fs") as unknown as Functions;
  const stubbed = Object.keys(originals).filter((name) => fs[name] !== originals[name]);
  const undoSteps: ((() => void) | undefined)[] = stubbed.map((name) => replace(fs, name, originals[name]));
  // `process.binding` is deprecated, so it is only called if this function, which mock-fs always replaces, is stubbed.
  if (stubbed.includes("createWriteStream")) undoSteps.push(suspendMockFs());
  try {
    return action();
  } finally {
    for (const undo of undoSteps) undo?.();
  }
}
