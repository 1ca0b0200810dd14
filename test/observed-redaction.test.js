// An observer must not receive a value that the `redact` option names, whichever kind of check has failed.
import { observe } from "assertsite";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { withBabel } from "./support/integrations.js";
import { Project } from "./support/project.js";

describe("the redact option in an observed build", () => {
  for (const check of ["assert", "invariant"]) {
    it(`hides a number from an observer of ${check}`, async () => {
      const project = new Project();
      const file = project.path("a.js");
      const source = `import { ${check} } from "assertsite";
        function register(ssn) { ${check}(ssn < 0); }
        try { register(123456789); } catch {}`;
      const options = { root: project.root, mode: "release", observe: true, redact: ["ssn"] };
      const values = [];
      const handle = observe((error) => values.push(...error.failure.values));
      await execute(withBabel(source, file, options), file).finally(handle.dispose);
      expect(values).to.deep.equal([{ expression: "ssn", value: "[redacted]" }]);
    });
  }
});
