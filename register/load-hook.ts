// The logic of assertsite's `load` hook, which transforms the files that `import` loads.
//
// Node has a synchronous and an asynchronous kind of hook. To serve both, the logic is a generator: each `yield`
// requests a call of the next hook in Node's chain, and `loadSync` or `loadAsync` makes that call.
import type { LoadFnOutput, LoadHookContext } from "node:module";
import { fileURLToPath } from "node:url";
import type { Settings } from "../core/index.ts";
import { COMPONENT_FILE, SCRIPT_FILE } from "../core/settings/file-types.ts";
import { sourceIfCompiled, warnOfCompiledText } from "./compiled-text.ts";
import { fileLoadOf } from "./file-loads.ts";
import { transformModule } from "./transform-module.ts";

/** If `source` is set, Node's own `load` at the end of the chain returns it, and does not read the file. */
type LoadRequest = LoadHookContext & { source?: string };

type LoadSteps<Outcome = LoadFnOutput> = Generator<LoadRequest, Outcome, LoadFnOutput>;

/** The path of a module on disk, or `undefined` for a URL such as `node:fs`. */
export const filePathOf = (url: string): string | undefined =>
  url.startsWith("file:") ? fileURLToPath(url) : undefined;

const textOf = ({ source }: LoadFnOutput): string =>
  typeof source === "string" ? source : new TextDecoder().decode(source);

function hasScriptToTransform(loaded: LoadFnOutput & { shouldBeReloadedByCJSLoader?: boolean }): boolean {
  // Node sets this undocumented flag when `require` is going to load the file again. The require hook handles it then.
  if (loaded.shouldBeReloadedByCJSLoader) return false;
  return Boolean(loaded.source) && /^(module|commonjs|typescript)/.test(loaded.format ?? "commonjs");
}

/**
 * Asks the next hooks to load the file again, with `transformed` in place of its source. Returns `undefined` if they
 * ignore that text or reject it.
 */
function* compileAgain(
  request: LoadRequest,
  texts: { source: string; transformed: string; compiled: string },
): LoadSteps<LoadFnOutput | undefined> {
  try {
    const reloaded = yield { ...request, source: texts.transformed };
    return textOf(reloaded) === texts.compiled ? undefined : reloaded;
  } catch {
    // A hook that checks types may reject the transformed text. It gets the source back, so that it does not check
    // other files against the transformed text.
    yield { ...request, source: texts.source };
    return undefined;
  }
}

/** Node strips the types of a `.ts` file after all hooks have run, so the hooks see the file as it was written. */
function* loadSteps(path: string, request: LoadRequest, settings: Settings): LoadSteps {
  // A hook that ran before this one may have supplied a text of its own, which must not be replaced by the file's.
  const mayReplaceSource = request.source === undefined;
  const fileLoad = fileLoadOf(path);
  fileLoad.isTransformed = false;
  const loaded = yield request;
  // One of the next hooks may have read the file through a function that we patched.
  if (fileLoad.isTransformed || !hasScriptToTransform(loaded)) return loaded;

  const text = textOf(loaded);
  const source = sourceIfCompiled(path, text, settings);
  if (source === undefined) {
    fileLoad.isTransformed = true;
    return { ...loaded, source: transformModule(path, text, settings) ?? loaded.source };
  }

  // One of the next hooks has compiled the file.
  if (mayReplaceSource && (SCRIPT_FILE.test(path) || COMPONENT_FILE.test(path))) {
    const transformed = transformModule(path, source, settings);
    if (transformed === undefined) return loaded;
    const reloaded = yield* compileAgain(request, { source, transformed, compiled: text });
    if (reloaded) {
      fileLoad.isTransformed = true;
      return reloaded;
    }
  }
  warnOfCompiledText(path, text, source, settings);
  return loaded;
}

export function loadSync(
  path: string,
  request: LoadRequest,
  settings: Settings,
  nextLoad: (request: LoadRequest) => LoadFnOutput,
): LoadFnOutput {
  const steps = loadSteps(path, request, settings);
  let step = steps.next();
  while (!step.done) {
    let loaded: LoadFnOutput;
    try {
      loaded = nextLoad(step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(loaded);
  }
  return step.value;
}

export async function loadAsync(
  path: string,
  request: LoadRequest,
  settings: Settings,
  nextLoad: (request: LoadRequest) => Promise<LoadFnOutput>,
): Promise<LoadFnOutput> {
  const steps = loadSteps(path, request, settings);
  let step = steps.next();
  while (!step.done) {
    step = await nextLoad(step.value).then(
      (loaded) => steps.next(loaded),
      (error: unknown) => steps.throw(error),
    );
  }
  return step.value;
}
