// The built package keeps its modules in a few files. A test of one of them builds it from its source.
import path from "node:path";
import { pathToFileURL } from "node:url";
import esbuild from "esbuild";
import { Project, repository } from "./project.js";

/** All that these source files export. */
export async function internals(...files) {
  const outfile = new Project().path("internals.mjs");
  await esbuild.build({
    stdin: { contents: files.map((file) => `export * from "./${file}";`).join(""), resolveDir: repository },
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    define: { "import.meta.url": JSON.stringify(pathToFileURL(path.join(repository, "dist/chunks/any.mjs"))) },
    outfile,
  });
  return import(pathToFileURL(outfile));
}
