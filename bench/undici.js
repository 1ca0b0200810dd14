// The real code that the build benchmarks are given.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseAst } from "rollup/parseAst";

export const root = fileURLToPath(new URL("../node_modules/undici", import.meta.url));

export const undici = fs
  .readdirSync(path.join(root, "lib"), { recursive: true })
  .filter((name) => name.endsWith(".js"))
  .map((name) => path.join(root, "lib", name))
  .map((filename) => ({ filename, source: fs.readFileSync(filename, "utf8") }));

/** Something that every variant must leave as it is. */
export const summaryOf = (outputs) => outputs.map((code) => code.match(/^(class \w+|module\.exports)/gm)?.join() ?? "");

const context = { parse: parseAst, warn() {}, addWatchFile() {} };

/** Times one pass of a Rollup plugin's `transform` hook over all the files. */
export async function transformAll({ transform }) {
  const start = performance.now();
  const outputs = [];
  for (const { source, filename } of undici) {
    const result = await (transform.handler ?? transform).call(context, source, filename);
    if (result?.code !== undefined && result.code !== source && !result.map)
      throw new Error(`No source map for ${filename}`);
    outputs.push(result?.code ?? source);
  }
  return { ms: performance.now() - start, result: summaryOf(outputs) };
}
