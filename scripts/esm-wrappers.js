// A Rolldown plugin that writes a small ES module beside a CommonJS entry point, so that `import` and `require` share
// one build. For a file `a.cjs` that exports `transform`, it writes this `a.mjs`:
//
//   import { createRequire } from "node:module";
//   const built = createRequire(import.meta.url)("./a.cjs");
//   export const { transform } = built;
//
// A static import of `a.cjs` would be slower, because Node would first scan the file for the names of its exports.
import { chmodSync } from "node:fs";
import { basename, join } from "node:path";

function wrapperFor({ fileName, exports, code }) {
  const hashbang = /^#!.*/.exec(code) ?? [];
  const load = `createRequire(import.meta.url)("./${basename(fileName)}")`;
  const lines = [...hashbang, 'import { createRequire } from "node:module";'];
  lines.push(exports.length > 0 ? `const built = ${load};` : `${load};`);

  const namedExports = exports.filter((name) => name !== "default");
  if (namedExports.length > 0) lines.push(`export const { ${namedExports.join(", ")} } = built;`);
  // Rolldown assigns a default export to `module.exports` when it is the only export.
  if (exports.includes("default")) lines.push(`export default ${namedExports.length > 0 ? "built.default" : "built"};`);
  return `${lines.join("\n")}\n`;
}

/** `names` are the entry points that get a wrapper, such as "text/index". */
export const esmWrappers = (names) => ({
  name: "esm-wrappers",
  generateBundle(_options, bundle) {
    for (const name of new Set(names)) {
      // tsdown runs the plugins a second time to build the type declarations, and that bundle has no code.
      const chunk = bundle[`${name}.cjs`];
      if (chunk) this.emitFile({ type: "asset", fileName: `${name}.mjs`, source: wrapperFor(chunk) });
    }
  },
  // npm makes a command executable when it installs the package, but a link to this checkout must work after a build too.
  writeBundle({ dir }, bundle) {
    for (const name of names) {
      if (bundle[`${name}.mjs`]?.source.startsWith("#!")) chmodSync(join(dir, `${name}.mjs`), 0o755);
    }
  },
});
