// Lets a test import a module that the package does not export. The build merges such modules into a few shared
// files, so this helper bundles the module again from its source.
import path from "node:path";
import { pathToFileURL } from "node:url";
import esbuild from "esbuild";
import { Project, repository } from "./project.js";

/** Returns the exports of the given source files, whose paths are relative to the repository. */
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
