// `npm pack` must never pack part of a build. The real scripts and the real tsdown run here on a package of two files.
import fs from "node:fs";
import { expect } from "chai";
import { itWithLinks, Project } from "../support/project.js";

const CONFIG = `export default ["first", "second"].map((name) => ({
  entry: "src/" + name + ".js",
  dts: false,
  plugins: [{ name: "interrupt", writeBundle() { if (process.env.INTERRUPT) process.kill(process.pid, "SIGKILL"); } }],
}));`;
const COMPLETE = ["dist/first.mjs", "dist/second.mjs", "package.json"];

function createPackage() {
  const scripts = { build: "node scripts/build.js", prepack: "node scripts/setup.js" };
  const project = new Project({
    "package.json": { name: "sample", version: "1.0.0", type: "module", files: ["dist"], scripts },
    "tsconfig.json": { include: ["src"] },
    "tsdown.config.js": CONFIG,
    "src/first.js": "export const first = 1;",
    "src/second.js": "export const second = 2;",
  });
  for (const name of ["build", "build-record", "install", "setup"])
    project.copy(`scripts/${name}.js`, `scripts/${name}.js`);
  return project;
}

async function pack(project, ...flags) {
  const { status, stdout } = await project.run("npm", ["pack", "--dry-run", "--json", ...flags]);
  return status === 0 ? JSON.parse(stdout)[0].files.map(({ path }) => path) : "failed";
}

describe("npm pack", () => {
  itWithLinks("fails after a failed build, and keeps the last complete build", async () => {
    const project = createPackage();
    await project.succeed(process.execPath, ["scripts/build.js"]);
    project.write({ "src/second.js": "export const = ;" });
    expect((await project.node(["scripts/build.js"])).status).not.to.equal(0);
    expect(await pack(project)).to.equal("failed");
    expect(fs.readdirSync(project.path("dist"))).to.deep.equal(["first.mjs", "second.mjs"]);
  });

  itWithLinks("builds again after an interrupted build, or when a built file is missing", async () => {
    const project = createPackage();
    await project.node(["scripts/build.js"], { env: { INTERRUPT: "1" } });
    expect(project.has("dist")).to.equal(false);
    expect(await pack(project)).to.deep.equal(COMPLETE);
    fs.rmSync(project.path("dist/first.mjs"));
    expect(await pack(project)).to.deep.equal(COMPLETE);
    // A build would be interrupted, so this passes only if none is started.
    await project.succeed(process.execPath, ["scripts/setup.js"], { env: { INTERRUPT: "1" } });
  });
});
