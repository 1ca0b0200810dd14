// A project with one file for each common line of ASSERTSITE_LOG, and the log that every integration must print for it.
import { expect } from "chai";

const WITH_CHECK = 'import { assert } from "assertsite";\nassert(Date.now() > 0);\n';

export const LOGGED_PROJECT = {
  "package.json": { type: "module" },
  "assertsite.config.json": { mode: "release", include: ["src"], exclude: ["src/excluded.js"] },
  "src/main.js": `import "./plain.js";\nimport "./excluded.js";\nimport "./unused.js";\nimport "../other/outside.js";\n${WITH_CHECK}`,
  "src/plain.js": "export const one = 1;\n",
  "src/unused.js": 'import "node:assert";\nexport {};\n',
  "src/excluded.js": WITH_CHECK,
  "other/outside.js": WITH_CHECK,
};

/** The outcomes that the log gives for one file, in order. */
export function outcomesOf(stderr, file) {
  const prefix = `assertsite: ${file}: `;
  return stderr
    .split(/\r?\n/)
    .filter((line) => line.startsWith(prefix))
    .map((line) => line.slice(prefix.length));
}

export function expectLog(project, stderr) {
  const settings = `assertsite: release mode, root ${project.root}, config file ${project.path("assertsite.config.json")}`;
  expect(stderr).to.include(settings).and.not.include("debug mode");
  const expected = {
    "src/main.js": "transformed",
    "src/plain.js": "skipped: it imports no assert from assertsite or an adopted module",
    "src/unused.js": "skipped: it has no check that this mode changes",
    "src/excluded.js": 'skipped: the "exclude" option matches it',
    "other/outside.js": 'skipped: the "include" option does not match it',
  };
  for (const [file, outcome] of Object.entries(expected)) {
    expect(outcomesOf(stderr, file), `${file} in\n${stderr}`).to.deep.equal([outcome]);
  }
}
