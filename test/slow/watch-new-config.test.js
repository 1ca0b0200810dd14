// A bundler's watcher must build again when a config file is created, even in a folder above the project.
import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { Project } from "../support/project.js";

const rollupLike = (name) => `import { watch } from "${name}";
  const report = { name: "report", generateBundle: (_, bundle) => print(bundle["a.js"].code) };
  watch({ input: "a.js", external: /assertsite/, plugins: [assertsite(), report], output: { dir: "out" } });`;

const WATCHERS = {
  rollup: rollupLike("rollup"),
  esbuild: `import { context } from "esbuild";
    const report = { name: "report", setup: (build) => build.onEnd((result) => print(result.outputFiles[0].text)) };
    await (await context({ entryPoints: ["a.js"], write: false, plugins: [assertsite(), report] })).watch();`,
  webpack: `import webpack from "webpack";
    import fs from "node:fs";
    const compiler = webpack({ mode: "none", entry: "./a.js", plugins: [assertsite()] });
    compiler.watch({}, () => print(fs.readFileSync("dist/main.js", "utf8")));`,
  rolldown: rollupLike("rolldown"),
};

describe("a config file that is created in a parent folder", () => {
  for (const [name, script] of Object.entries(WATCHERS)) {
    it(`starts a build in the watcher of ${name}`, async () => {
      const project = new Project({
        "web/a.js": 'import { assert } from "assertsite"; assert(globalThis.marker); console.log(1);',
        "web/watch.mjs": `import assertsite from "assertsite/${name}";
          const print = (code) => console.log(code.includes("globalThis.marker") ? "kept" : "removed");
          ${script}`,
      });
      const { child, until, done } = project.start(process.execPath, ["watch.mjs"], { cwd: "web" });
      try {
        await until(/kept/);
        const rebuilt = until(/removed/).then(() => true);
        // A watcher starts in the background, so the file is created again until it is noticed.
        for (let round = 0; round < 5; round++) {
          fs.rmSync(project.path("assertsite.config.json"), { force: true });
          project.write({ "assertsite.config.json": { mode: "release" } });
          if (await Promise.race([rebuilt, setTimeout(3000, false, { ref: false })])) return;
        }
        throw new Error("The watcher did not build again.");
      } finally {
        child.kill();
        await done;
      }
    });
  }
});
