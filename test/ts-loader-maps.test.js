import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { rspack } from "@rspack/core";
import rspackPlugin from "assertsite/rspack";
import webpackPlugin from "assertsite/webpack";
import { expect } from "chai";
import webpack from "webpack";
import { webpackLike } from "./support/bundlers.js";
import { resolve } from "./support/integrations.js";
import { Project } from "./support/project.js";

const MAIN =
  'import { assert } from "assertsite";\ninterface A {}\nassert(Date.now() > 1); throw new Error("went on");';

describe("a ts-loader that is given edited text", () => {
  const rule = { loader: resolve("ts-loader"), options: { transpileOnly: true } };
  const bundlers = {
    webpack: webpackLike(webpack, webpackPlugin, rule),
    rspack: webpackLike(rspack, rspackPlugin, rule),
  };

  for (const [name, bundle] of Object.entries(bundlers)) {
    it(`${name}: produces a map whose only source is the original file, even in a folder with a space`, async () => {
      const compilerOptions = { module: "preserve", sourceMap: true, rootDir: "src" };
      const project = new Project({ "tsconfig.json": { compilerOptions }, "src/main.ts": MAIN }, { name: "shop app" });
      await bundle(project, { mode: "development", sourcemap: true, config: { optimization: {} } });

      const map = new TraceMap(project.read("out/main.js.map"));
      const ours = map.sources.filter((source) => source.includes("main.ts"));
      expect(ours).to.have.length(1);
      expect(ours[0]).to.match(/^webpack:\/\/\/(\.\/)?src\/main\.ts$/);
      expect(map.sourcesContent[map.sources.indexOf(ours[0])]).to.equal(MAIN);
      const lines = project.read("out/main.js").split('throw new Error("went on")')[0].split("\n");
      const place = originalPositionFor(map, { line: lines.length, column: lines.at(-1).length });
      expect(place).to.include({ line: 3, column: 24 });
    });
  }
});
