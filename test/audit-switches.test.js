// The audit's switches have to imitate a debug build when they are on, and a release build when they are off. This
// checks that on every fixture.
import fs from "node:fs";
import path from "node:path";
import "assertsite/internal";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { mainIntegrations } from "./support/integrations.js";
import { namesUnder, Project, repository } from "./support/project.js";

const names = namesUnder(path.join(repository, "fixtures"))
  .filter((name) => /\.c?[jt]sx?$/.test(name) && !name.startsWith("modules"))
  .sort();

describe("a build with the audit's switches", () => {
  const project = new Project().copy("fixtures");
  for (const rest of ["on", "off"])
    project.write({ [`${rest}/switches.json`]: { log: project.path(rest, "log"), levels: {}, rest } });

  // The switches hook into the hub, which all tests in this process share.
  let notifiedIds = [];
  let hub, tell;
  before(() => {
    hub = globalThis[Symbol.for("assertsite")];
    ({ tell } = hub);
    hub.tell = (failure, ...rest) => {
      notifiedIds.push(failure.id);
      return tell(failure, ...rest);
    };
  });
  after(() => (hub.tell = tell));

  async function printed(integration, name, mode, level) {
    const source = fs.readFileSync(path.join(repository, "fixtures", name), "utf8");
    const given = JSON.parse(/^\/\/ options: (.*)/m.exec(source)?.[1] ?? "{}");
    // The audit does not judge `x!`.
    given.adopt &&= given.adopt.filter((entry) => entry !== "x!");
    const file = project.path(name);
    notifiedIds = [];
    if (level) process.env.ASSERTSITE_AUDIT = project.path(level);
    try {
      return await execute(
        await mainIntegrations[integration](source, file, { ...given, mode, root: project.root }),
        file,
      );
    } finally {
      delete process.env.ASSERTSITE_AUDIT;
    }
  }

  const removedIds = () =>
    (project.has("off/log") ? project.read("off/log") : "")
      .split("\n")
      .filter((line) => line.startsWith('["site"') && !line.includes('"DEBUG",""'))
      .map((line) => JSON.parse(JSON.parse(line)[2]))
      .flatMap(({ isRemoved, listed }) => (isRemoved ? [listed.id] : []));

  names.forEach((name, index) => {
    const skipped = /^\/\/ not for: (.*?) \(/m.exec(project.read(name))?.[1].split(", ") ?? [];
    const integrations = Object.keys(mainIntegrations).filter((candidate) => !skipped.includes(candidate));
    const integration = integrations[index % integrations.length];

    it(`runs ${name} as a debug build when on, and as a release build when off (${integration})`, async () => {
      expect(await printed(integration, name, "debug", "on")).to.deep.equal(await printed(integration, name, "debug"));
      const released = await printed(integration, name, "release");
      const off = await printed(integration, name, "debug", "off");
      const failures = notifiedIds.filter((id) => id !== undefined);
      expect(failures.filter((id) => removedIds().includes(id))).to.deep.equal([]);
      // A check that a release build keeps still fails with its debug report, so the printed text differs.
      if (failures.length === 0) expect(off).to.deep.equal(released);
      else expect(off).to.have.length(released.length);
    });
  });
});
