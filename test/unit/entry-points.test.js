// If tsconfig.sources.json missed an entry point, `npm run test:unit` would silently test an old build of it.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import { repository } from "../support/project.js";
import { isFromSources } from "../support/tier.js";

const { exports } = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"));

describe("the package's entry points", () => {
  it("all resolve to the sources, or all to the build", () => {
    for (const subpath of Object.keys(exports).filter((name) => !name.endsWith(".json"))) {
      const file = fileURLToPath(import.meta.resolve(path.posix.join("assertsite", subpath)));
      expect(path.extname(file), file).to.equal(isFromSources ? ".ts" : ".mjs");
      expect(fs.existsSync(file), file).to.equal(true);
    }
  });
});
