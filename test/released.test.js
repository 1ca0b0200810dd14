// What earlier releases wrote, and users keep. The files in released/ are never regenerated: a release adds its own.
import { expect } from "chai";
import { cli, Project } from "./support/project.js";

describe("what version 0.1 wrote", () => {
  const project = new Project().copy("test/released");
  const { sites } = JSON.parse(project.read("0.1/sites.json"));

  it("has ids that the same source still gets", async () => {
    const { stdout } = await project.node([cli, "list", "--json", "orders.mjs"]);
    expect(JSON.parse(stdout).sites.map(({ id }) => id)).to.deep.equal(sites.map(({ id }) => id));
  });

  it("opens as a saved list", async () => {
    const { stdout } = await project.node([cli, "explain", "--list", "0.1/sites.json", ...sites.map(({ id }) => id)]);
    for (const { file, line, expression } of sites)
      expect(stdout).to.include(`${file}:${line}:`).and.include(expression);
  });

  it("runs on today's runtime", async () => {
    const script = `
      import { listeners } from "assertsite";
      listeners.clear();
      listeners.add({ fail: ({ id, values }) => console.log(id, values.length), write: ({ message }) => console.log(message) });
      for (const { ship } of [await import("./0.1/debug.mjs"), await import("./0.1/release.mjs")]) for (const lines of [0, 1]) try { ship({ lines }, []); } catch (error) { console.log(error.code); }`;
    const [assert, adopted, invariant] = sites.map(({ id }) => id);
    const debug = [
      "loaded",
      `${assert} 2`,
      `${adopted} 1`,
      "ERR_ASSERTION",
      `${assert} 2`,
      `${invariant} 1`,
      "ERR_ASSERTION",
    ];
    const release = [`${invariant} 0`, "ERR_ASSERTION", `${invariant} 0`, "ERR_ASSERTION"];
    const { output } = await project.write({ "main.mjs": script }).node(["main.mjs"]);
    expect(output.split("\n")).to.deep.equal([...debug, ...release, ""]);
  });
});
