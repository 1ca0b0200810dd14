// `assertsite/eslint`: a plugin for ESLint and oxlint. It has one rule for each diagnostic about source code, and the
// rules only pass on what `checkFile` finds.
import { version } from "../config/own-files.ts";
import * as catalogue from "../core/diagnostics/catalogue/source.ts";
import { createRule } from "./rule.ts";
import type { LintPlugin } from "./types.ts";

/** `checkFile` never gives these. The first needs the whole project, and the second comes only from the Babel plugin. */
const WITHOUT_RULE: unknown[] = [catalogue.helperLosesCheck, catalogue.compiledComponent];

const diagnostics = Object.values(catalogue).flatMap((entry) =>
  "description" in entry && !WITHOUT_RULE.includes(entry) ? entry.description : [],
);

/** The notice is about the configuration, and would appear in every file that uses node:assert. */
const recommended = diagnostics.filter((description) => description !== catalogue.defaultAdoption.description);

/** The ESLint plugin. Add `assertsite.configs.recommended` to the list in eslint.config.js. */
const assertsite: LintPlugin = {
  meta: { name: "assertsite", version },
  rules: Object.fromEntries(diagnostics.map((description) => [description.code, createRule(description)])),
  configs: {
    recommended: {
      name: "assertsite/recommended",
      plugins: {},
      rules: Object.fromEntries(recommended.map(({ code }) => [`assertsite/${code}`, "error"])),
    },
  },
};
assertsite.configs.recommended.plugins.assertsite = assertsite;

export default assertsite;
