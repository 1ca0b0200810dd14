// Mocha's settings for `npm run test:unit` and `npm run test:watch`, which run this folder from the sources.
const shared = require("../../.mocharc.cjs");
const { include: sourceFolders } = require("../../tsconfig.json");

module.exports = {
  ...shared,
  spec: "test/unit/*.test.js",
  require: [...shared.require, "./scripts/load-sources.js", "./test/support/tier.js"],
  // Watch mode needs this too: Node cannot reload an ES module, and only parallel mode starts new processes each time.
  parallel: true,
  watchFiles: [...sourceFolders, "fixtures", "test/unit", "test/support", "test/effects"].map((name) => `${name}/**/*`),
};
