// scripts/install.js is called by test files that run in parallel, so it must install each folder only once.
import fs from "node:fs";
import { expect } from "chai";
import { Project } from "./support/project.js";

// A stand-in for `npm ci` that logs each call, and is slow enough for the other callers to arrive.
const NPM = `import fs from "node:fs";
fs.appendFileSync("calls.log", "ci\\n");
setTimeout(() => fs.writeFileSync("node_modules/.package-lock.json", "{}"), 500);`;

function createProject(files) {
  const project = new Project({
    "package.json": { type: "module" },
    "package-lock.json": {},
    "main.js": 'import { install } from "./install.js";\ninstall(".");',
    "npm.js": NPM,
    "node_modules/.bin/npm": "#!/bin/sh\nexec node npm.js\n",
    "node_modules/.bin/npm.cmd": "@node npm.js\r\n",
    ...files,
  });
  fs.chmodSync(project.path("node_modules/.bin/npm"), 0o755);
  return project.copy("scripts/install.js", "install.js");
}

describe("scripts/install.js", () => {
  it("installs once when several processes ask at the same time", async () => {
    const project = createProject();
    await Promise.all([1, 2, 3].map(() => project.succeed(process.execPath, ["main.js"])));
    expect(project.read("calls.log")).to.equal("ci\n");
    expect(project.has(".installing")).to.equal(false);
  });

  it("takes over the lock of a process that has ended", async () => {
    const { stdout: pid } = await new Project().node(["-p", "process.pid"]);
    const project = createProject({ ".installing": pid });
    await project.succeed(process.execPath, ["main.js"]);
    expect(project.read("calls.log")).to.equal("ci\n");
  });
});
