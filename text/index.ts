// `assertsite/transform`, for tools that have no plugin of ours.
import { resolve } from "node:path";
import MagicString from "magic-string";
import { loadSettings } from "../config/index.ts";
import { InputError, type Options, type Settings, type Warning } from "../core/index.ts";
import { show } from "../runtime/report/show.ts";
import { withMap } from "./mapped.ts";
import { transformText } from "./transform.ts";

export interface TransformOptions extends Options {
  /** The file's path, absolute or relative to the working directory. Its extension tells the language. */
  filename: string;
}

export interface TransformResult {
  /** In the language that it was given in: types and JSX are left for the next compiler. */
  code: string;
  /** A source map whose one source is `filename`. */
  map: { version: number; sources: string[]; sourcesContent: string[]; names: string[]; mappings: string };
  /** For the caller to show. Nothing is printed. */
  warnings: Warning[];
}

let latest: Settings | undefined;

/** Calls with the same settings count as one build, so that what a build says once is not said for each file. */
function settingsFor(options: Options): Settings {
  const settings = loadSettings(options, { root: process.cwd() });
  if (latest?.root !== settings.root || latest.fingerprint !== settings.fingerprint) latest = settings;
  return latest;
}

/** Rewrites the asserts of one file. Returns `undefined` when there is nothing to change and nothing to warn of. */
export function transform(code: string, options: TransformOptions): TransformResult | undefined {
  if (typeof code !== "string") {
    throw new InputError(`transform takes a file's text as a string, not ${show(code)}. Read the file as "utf8".`);
  }
  if (typeof options?.filename !== "string" || options.filename === "") {
    throw new InputError('transform needs the path of the file, as in transform(code, { filename: "src/cart.ts" }).');
  }
  const { filename, ...given } = options;
  const settings = settingsFor(given);
  let warnings: Warning[] = [];
  const changed = transformText(
    resolve(filename),
    code,
    settings,
    (more) => (warnings = warnings.concat(settings.usage.withNoticeOnce(more))),
  );
  if (!changed && warnings.length === 0) return undefined;
  const result = changed ?? withMap(new MagicString(code), code);
  const { version, sources, names, mappings } = result.map(filename);
  return { code: result.code, map: { version, sources, sourcesContent: [code], names, mappings }, warnings };
}
