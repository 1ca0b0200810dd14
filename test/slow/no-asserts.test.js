import fs from "node:fs";
import { expect } from "chai";
import { asText, withBabel, withTypeScript } from "../support/integrations.js";

describe("files with no asserts", () => {
  const names = fs
    .readdirSync("node_modules", { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /(?<!\.d)\.[cm]?[jt]s$/.test(entry.name))
    .map((entry) => `${entry.parentPath}/${entry.name}`)
    .filter((name) => fs.statSync(name).size < 20_000)
    .sort();
  const files = names.map((name) => [name, fs.readFileSync(name, "utf8")]);
  // Those that have the word go furthest into the analysis, so all of them are taken.
  const sample = files
    .filter(([, source], index) => /assert/.test(source) || index % Math.floor(files.length / 2500) === 0)
    .filter(([, source]) => !/(from|require\(|import\()\s*["'](node:)?assert(\/strict)?["']/.test(source));

  function outcome(compile, ...args) {
    try {
      return compile(...args).code;
    } catch (error) {
      return `${error}`;
    }
  }

  it("compile as they do without assertsite, for thousands of files in node_modules", () => {
    expect(sample.length).to.be.above(2000);
    sample.forEach(([name, source], index) => {
      const options = { exclude: [], mode: index % 2 ? "debug" : "release" };
      expect(asText(source, name, options).isChanged, name).to.equal(false);
      for (const compile of [withBabel, withTypeScript]) {
        expect(outcome(compile, source, name, options), name).to.equal(outcome(compile, source, name, null));
      }
    });
  }).timeout(600_000);
});
