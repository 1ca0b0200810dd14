import { createRequire } from "node:module";
import { join } from "node:path";
import { InputError } from "../core/index.ts";

/** A `require` that finds the TypeScript of the project in `folder`, or else the one installed beside this package. */
export function typeScriptLoader(folder: string): NodeJS.Require {
  for (const base of [join(folder, "package.json"), import.meta.url]) {
    const load = createRequire(base);
    try {
      load.resolve("typescript");
      return load;
    } catch {
      continue;
    }
  }
  throw new InputError(`TypeScript is not installed in ${folder}. Run npm install --save-dev typescript.`);
}

/** TypeScript 7 is a native program, and has none of the old API. */
export const hasTransformers = ({ version }: { version: string }): boolean => Number.parseInt(version) < 7;
