// What to say where a bundler does not let us at a file's source.
import { formatProblem, type Settings } from "../core/index.ts";
import { transformCached } from "../text/cached.ts";

export const OTHER_LOADER =
  "only one plugin can load a file, and this one needs its own compiler. Move its asserts into a JavaScript or TypeScript file.";

export const STDIN = "esbuild shows stdin to no plugin. Make it a file, or pass it through assertsite/transform.";

export const ALSO_DATA =
  "this file is imported as text, and Bun does not tell that from an import that runs it. If nothing runs it, list it in the exclude option.";

export const ANGULAR =
  "Angular's compiler reads TypeScript files before any plugin sees them, so their asserts get no sites and stay in the release build. " +
  "Use ts-patch in place of this plugin: see Angular in docs/setup/frameworks.md.";

/** Analog's other compiler, which takes the text that it is handed, has another name. */
export function discardedByAnalog(path: string, plugins: readonly { name: string }[] = []): string | undefined {
  if (!/\.[cm]?ts$/.test(path) || !plugins.some(({ name }) => name === "@analogjs/vite-plugin-angular"))
    return undefined;
  return (
    "Analog compiles the files of its tsconfig from disk, so their asserts get no sites and stay in the release build. " +
    "Give its plugin the option fastCompile: true."
  );
}

/** The warning for a file that a release build would have changed. */
export function leftIn(path: string, text: string, settings: Settings, cause: string): string[] {
  if (settings.mode !== "release" || !transformCached(path, text, settings, () => {})) return [];
  const message = `asserts stay in the release build: ${cause}`;
  return [formatProblem({ file: settings.nameOf(path), line: 1, column: 1, message })];
}
