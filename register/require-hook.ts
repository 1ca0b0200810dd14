// Transforms the files that `require` loads.
//
// A tool such as tsx compiles a required file in a handler of its own. That handler may be installed before or after
// this hook, and may not call the handler that it replaced. Its output is compiled code, which would give wrong sites.
// But every such handler reads the file with `fs.readFileSync`, so we make that one read return the transformed text.
import fs from "node:fs";
import type { Settings } from "../core/index.ts";
import { sourceIfCompiled, warnOfCompiledText } from "./compiled-text.ts";
import { fileLoadOf, type FileLoad } from "./file-loads.ts";
import { interceptModuleLoad, modulePrototype } from "./module-load.ts";
import { transformModule } from "./transform-module.ts";
import { delegateToTsNode } from "./ts-node.ts";

/**
 * Makes the next read of `path` as text return the transformed source. Returns a function that cancels this. It must
 * be called before any of the program's code runs, because the program's own reads must get the file as it is.
 */
export function transformNextRead(path: string, settings: Settings): () => void {
  const originalRead = fs.readFileSync;
  let isWaiting = true;

  function cancel(): void {
    isWaiting = false;
    // Another tool may have wrapped `transformingRead` in the meantime. It then stays in place, and passes reads
    // through.
    if (fs.readFileSync === transformingRead) fs.readFileSync = originalRead;
  }

  const transformingRead = ((...args: Parameters<typeof originalRead>) => {
    const content = originalRead(...args);
    if (!isWaiting || args[0] !== path || typeof content !== "string") return content;
    cancel();
    const fileLoad = fileLoadOf(path);
    fileLoad.isTransformed = true;
    const text = transformModule(path, content, settings) ?? content;
    if (fileLoad.pendingRequire) fileLoad.pendingRequire.suppliedText = text;
    return text;
  }) as typeof originalRead;

  fs.readFileSync = transformingRead;
  return cancel;
}

function beginRequire(path: string, settings: Settings): void {
  const fileLoad = fileLoadOf(path);
  let cancelRead: (() => void) | undefined;
  if (settings.covers(settings.nameOf(path))) {
    if (delegateToTsNode(path, settings)) fileLoad.isTransformed = true;
    else cancelRead = transformNextRead(path, settings);
  }
  fileLoad.pendingRequire = { cancelRead };
}

function endRequire(fileLoad: FileLoad): void {
  fileLoad.pendingRequire?.cancelRead?.();
  fileLoad.pendingRequire = undefined;
}

/** The last chance to transform a file. It is needed when the file was read earlier, or not with `readFileSync`. */
function textToRun(path: string, text: string, settings: Settings): string {
  const fileLoad = fileLoadOf(path);
  const suppliedText = fileLoad.pendingRequire?.suppliedText;
  endRequire(fileLoad);
  if (text === suppliedText) return text;

  const source = sourceIfCompiled(path, text, settings);
  if (source === undefined) return transformModule(path, text, settings) ?? text;
  if (!fileLoad.isTransformed) warnOfCompiledText(path, text, source, settings);
  return text;
}

export function installRequireHook(settings: Settings): void {
  interceptModuleLoad((_module, path, load) => {
    beginRequire(path, settings);
    try {
      load();
    } finally {
      endRequire(fileLoadOf(path));
    }
  });

  const { _compile: originalCompile } = modulePrototype;
  modulePrototype._compile = function (text, path, ...rest) {
    return originalCompile.call(this, textToRun(path, text, settings), path, ...rest);
  };
}
