// Finds the TypeScript that a project has installed.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { missingTypeScript } from "../core/diagnostics/catalogue/integrations.ts";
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
  throw new InputError(missingTypeScript.notInstalled(folder));
}

/** The path of the script behind `tsc`. In `@typescript/typescript6`, which installs beside 7, the command is `tsc6`. */
export function findTscScript(load: NodeJS.Require): string {
  const manifest = load.resolve("typescript/package.json");
  const { bin = {} } = load(manifest) as { bin?: Record<string, string> };
  const script = Object.entries(bin).find(([command]) => /^tsc\d*$/.test(command))?.[1];
  if (script) return join(dirname(manifest), script);
  throw new InputError(missingTypeScript.noCommand(manifest));
}

/** TypeScript 7 is a native program, and has no API for transformers. */
export const hasTransformers = ({ version }: { version: string }): boolean => Number.parseInt(version) < 7;
