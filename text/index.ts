// `assertsite/transform`: transforms the text of one file, for tools that assertsite has no plugin for.
import { resolve } from "node:path";
import MagicString from "magic-string";
import { loadSettings } from "../config/index.ts";
import { logResult } from "../config/log.ts";
import { invalidTransformArgument } from "../core/diagnostics/catalogue/node-hook.ts";
import { InputError, type Options, type Settings, type Warning } from "../core/index.ts";
import { show } from "../runtime/report/show.ts";
import { toTransformedText } from "./mapped.ts";
import { transformText } from "./transform.ts";

export interface TransformOptions extends Options {
  /** The file's path, absolute or relative to the working directory. Its extension determines the language. */
  filename: string;
}

export interface TransformResult {
  /** The code is in the same language as the input: types and JSX are left for the next compiler. */
  code: string;
  /** A source map whose one source is `filename`. */
  map: { version: number; sources: string[]; sourcesContent: string[]; names: string[]; mappings: string };
  /** The caller should show these, because `transform` prints nothing. */
  warnings: Warning[];
}

let latestSettings: Settings | undefined;

/** Calls with the same settings count as one build, so that a notice for the whole build is not repeated. */
function settingsFor(options: Options): Settings {
  const settings = loadSettings(options, { root: process.cwd() });
  if (latestSettings?.root !== settings.root || latestSettings.fingerprint !== settings.fingerprint)
    latestSettings = settings;
  return latestSettings;
}

/** Rewrites the asserts of one file. Returns `undefined` when there is nothing to change and nothing to warn about. */
export function transform(code: string, options: TransformOptions): TransformResult | undefined {
  if (typeof code !== "string") {
    throw new InputError(invalidTransformArgument.notAString(show(code)));
  }
  if (typeof options?.filename !== "string" || options.filename === "") {
    throw new InputError(invalidTransformArgument.missingFilename());
  }
  const { filename, ...buildOptions } = options;
  const settings = settingsFor(buildOptions);
  let warnings: Warning[] = [];
  const transformed = transformText(
    resolve(filename),
    code,
    settings,
    (found) => (warnings = warnings.concat(settings.usage.withNoticeOnce(found))),
  );
  logResult(settings, resolve(filename), code, transformed, warnings);
  if (!transformed && warnings.length === 0) return undefined;
  const result = transformed ?? toTransformedText(new MagicString(code), code);
  const { version, sources, names, mappings } = result.map(filename);
  return { code: result.code, map: { version, sources, sourcesContent: [code], names, mappings }, warnings };
}
