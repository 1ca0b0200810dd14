import assertsite from "assertsite/esbuild";
import { build } from "esbuild";

for (const mode of ["debug", "release"]) {
  await build({
    entryPoints: ["src/index.ts"],
    outfile: `dist/${mode}.js`,
    // The runtime goes into the bundle. List the library's real dependencies in `external`.
    bundle: true,
    // With this, an import from `node:` fails here and not in a user's browser.
    platform: "neutral",
    target: "es2022",
    plugins: [assertsite({ mode })],
  });
}
