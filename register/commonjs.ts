// A runner compiles a required file in a handler of its own, which may be set up before or after us and may not call
// the one it replaced. What all have in common is that they read the file, so that one read is given our text.
import fs from "node:fs";
import type { Settings } from "../core/index.ts";
import { interceptModuleLoad, modulePrototype as prototype } from "./module-load.ts";
import { seen, sourceBehind, transformModule, warnOfCompiled } from "./transform.ts";
import { leaveToTsNode } from "./ts-node.ts";

/** Files that `require` has begun to load and not yet run, each with what ends that. */
const pending = new Map<string, () => void>();

export const isBeingRequired = (path: string): boolean => pending.has(path);

/** What the latest such read was given, which needs no second look. */
let given: { path: string; text: string } | undefined;

/** Returns what undoes it. The program itself must never be given anything but the file. */
export function transformNextRead(path: string, settings: Settings): () => void {
  const read = fs.readFileSync;
  let isWaiting = true;
  function stop(): void {
    isWaiting = false;
    if (fs.readFileSync === readTransformed) fs.readFileSync = read;
  }
  const readTransformed = ((...args: Parameters<typeof read>) => {
    const content = read(...args);
    if (!isWaiting || args[0] !== path || typeof content !== "string") return content;
    stop();
    seen.add(path);
    given = { path, text: transformModule(path, content, settings) ?? content };
    return given.text;
  }) as typeof read;
  fs.readFileSync = readTransformed;
  return stop;
}

export function hookRequire(settings: Settings): void {
  const { _compile: compile } = prototype;

  interceptModuleLoad((_module, path, load) => {
    let stop: (() => void) | undefined;
    if (settings.covers(settings.nameOf(path))) {
      if (leaveToTsNode(path, settings)) seen.add(path);
      else stop = transformNextRead(path, settings);
    }
    function end(): void {
      stop?.();
      pending.delete(path);
    }
    pending.set(path, end);
    try {
      load();
    } finally {
      end();
    }
  });

  // For text that was read earlier, or in another way.
  prototype._compile = function (text, path, ...rest) {
    pending.get(path)?.();
    if (given?.path === path && given.text === text) return compile.call(this, text, path, ...rest);
    const written = sourceBehind(path, text, settings);
    if (written === undefined) text = transformModule(path, text, settings) ?? text;
    else if (!seen.has(path)) warnOfCompiled(path, text, written, settings);
    return compile.call(this, text, path, ...rest);
  };
}
