// What the `load` hook does, on either thread.
import type { LoadFnOutput, LoadHookContext } from "node:module";
import { COMPONENT_FILE, type Settings } from "../core/index.ts";
import { seen, sourceBehind, transformModule, warnOfCompiled } from "./transform.ts";

/** Node's own `load`, at the end of the chain, takes a `source` in place of reading the file. */
type Context = LoadHookContext & { source?: string };

type Steps = Generator<Context, LoadFnOutput, LoadFnOutput>;

const SCRIPT = /\.[cm]?[jt]sx?$/;

const textOf = ({ source }: LoadFnOutput): string =>
  typeof source === "string" ? source : new TextDecoder().decode(source);

/**
 * Loads a file. Each `yield` asks the rest of the chain, so that the same steps serve hooks that wait and hooks that
 * do not. Node strips the types of a `.ts` file after the hooks, so they see it as it was written.
 */
export function* loading(path: string, context: Context, settings: Settings): Steps {
  // Text that a later hook has put in the file's place must not be lost.
  const mayAskAgain = context.source === undefined;
  seen.delete(path);
  const loaded = yield context;
  // With this mark, `require` loads the file once more, and that is where it is transformed.
  if (seen.has(path) || (loaded as { shouldBeReloadedByCJSLoader?: boolean }).shouldBeReloadedByCJSLoader)
    return loaded;
  if (!loaded.source || !/^(module|commonjs|typescript)/.test(loaded.format ?? "commonjs")) return loaded;
  const text = textOf(loaded);
  const written = sourceBehind(path, text, settings);
  if (written === undefined) {
    seen.add(path);
    return { ...loaded, source: transformModule(path, text, settings) ?? loaded.source };
  }

  // A hook that was registered before ours has compiled the file. It is asked again, with our text in the file's place.
  if (mayAskAgain && (SCRIPT.test(path) || COMPONENT_FILE.test(path))) {
    const source = transformModule(path, written, settings);
    if (source === undefined) return loaded;
    try {
      const again = yield { ...context, source };
      if (textOf(again) !== text) {
        seen.add(path);
        return again;
      }
    } catch {
      // A hook that checks types may refuse edited text, and must not check other files against it.
      yield { ...context, source: written };
    }
  }
  warnOfCompiled(path, text, written, settings);
  return loaded;
}

/** Runs the steps for a hook that does not wait. */
export function runSync(steps: Steps, ask: (context: Context) => LoadFnOutput): LoadFnOutput {
  let step = steps.next();
  while (!step.done) {
    let loaded: LoadFnOutput;
    try {
      loaded = ask(step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(loaded);
  }
  return step.value;
}

export async function runAsync(steps: Steps, ask: (context: Context) => Promise<LoadFnOutput>): Promise<LoadFnOutput> {
  let step = steps.next();
  while (!step.done) {
    step = await ask(step.value).then(
      (loaded) => steps.next(loaded),
      (error: unknown) => steps.throw(error),
    );
  }
  return step.value;
}
