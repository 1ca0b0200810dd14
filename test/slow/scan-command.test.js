// What `assertsite scan` reports, and how it treats its arguments.
import fs from "node:fs";
import { expect } from "chai";
import esbuild from "esbuild";
import { Project } from "../support/project.js";
import { expectScan, runScan } from "../support/scan.js";
import {
  ADOPT,
  ADOPTED,
  build,
  KEPT,
  projectWith,
  BUILT_IN,
  placesIn,
  REMOVED,
  REMOVED_AT,
} from "../support/scan-samples.js";

describe("assertsite scan", () => {
  it("names each site that a release build removes, and none that it keeps", async () => {
    const project = new Project({ ...REMOVED, ...KEPT });
    expect(placesIn(await expectScan(await build(project, "untransformed"), "untransformed"))).to.have.members(
      REMOVED_AT,
    );
    expect(placesIn(await expectScan(await build(project, "debug"), "debug"))).to.include.members(REMOVED_AT);
    await expectScan(await build(project, "release"), "release");
  });

  for (const messages of ["keep", "drop"]) {
    it(`distinguishes observed sites from debug sites, with messages: "${messages}"`, async () => {
      const config = { ...ADOPT, observe: true, messages };
      const project = new Project({ ...REMOVED, ...KEPT, "assertsite.config.json": config });
      expect(await expectScan(await build(project, "release"), "release")).to.match(/has \d+ observed sites/);
      await expectScan(await build(project, "untransformed"), "untransformed");
      // After minifying, the debug and the release build of a kept check differ only in their site strings.
      project.write({ "src/main.ts": BUILT_IN.replace(/assert\b/g, "invariant") });
      await expectScan(await build(project, "debug", { drop: ["debugger"] }), "debug");
      await expectScan(await build(project, "release"), "release");
    });
  }

  it("finds a site string however it is quoted or escaped", async () => {
    const site = (name) => JSON.stringify(["0a1b2c3d", `src/é'${name}.ts`, 3, 5, "f", 'a === "],"', "check", {}]);
    const project = new Project({
      "dist/a.js": `t(${JSON.stringify(site("a")).replace("é", "\\xe9")})`,
      "dist/b.mjs": `t(\`${site("b").replaceAll("\\", "\\\\")}\`)`,
      "dist/c.cjs": `eval(${JSON.stringify(`t(${JSON.stringify(site("c"))})`)})`,
      "dist/d.js": `t("${site("d").replaceAll("\\", "\\\\").replaceAll('"', "\\x22")}")`,
      "dist/e.html": `<p>${site("text")}</p><script>t(${JSON.stringify(site("e"))})</script>`,
      "dist/node_modules/f.js": `t(${JSON.stringify(site("f"))})`,
    });
    const places = [..."abcde"].map((name) => `src/é'${name}.ts:3`);
    expect(placesIn(await expectScan(project, "debug"))).to.deep.equal(places);
  });

  it("finds the sites that versions 0.1 and 0.2 emitted, also after minifying", async () => {
    const project = new Project().copy("test/released");
    for (const name of ["0.1/debug.mjs", "0.2/debug.cjs", "0.2/covered.cjs"]) {
      project.write({ "min.js": esbuild.transformSync(project.read(name), { minify: true }).code });
      const { sites } = JSON.parse(project.read(`${name.slice(0, 3)}/sites.json`));
      const places = (sites ?? JSON.parse(project.read("0.1/sites.json"))).map(({ file, line }) => `${file}:${line}`);
      for (const path of [name, "min.js"])
        expect(placesIn(await expectScan(project, "debug", [path]))).to.have.members(places);
    }
    expect(await runScan(project, "0.1/release.mjs", "0.2/release.cjs")).to.include({ status: 0 });
  });

  it("takes the build's options as flags", async () => {
    const project = await build(projectWith(ADOPTED), "release", { options: { exclude: ["src/**"] } });
    expect(await expectScan(project, "untransformed")).to.include("scan needs them too");
    await expectScan(project, "release", ["dist", "--exclude", "src/**"]);
  });

  it("exits with 2 when there is nothing to scan", async () => {
    const project = new Project({ "dist/a.css": "", "dist/index.html": '<script src="a.js"></script>' });
    for (const [args, message] of [
      [[], "scan needs the path"],
      [["out"], "out does not exist"],
      [["dist"], "no JavaScript to scan"],
    ]) {
      const { status, stdout, stderr } = await runScan(project, ...args);
      expect([status, stdout]).to.deep.equal([2, ""]);
      expect(stderr).to.include(message).and.include("[nothing-to-scan]");
    }
  });

  it("does not write any file", async () => {
    const project = await build(projectWith(ADOPTED), "untransformed");
    fs.rmSync(project.path("node_modules/assertsite"), { force: true });
    const state = () =>
      fs.readdirSync(project.root, { recursive: true }).map((name) => [name, fs.statSync(project.path(name)).mtimeMs]);
    const before = state();
    await expectScan(project, "untransformed");
    expect(state()).to.deep.equal(before);
  });
});
