// Mocha's settings for every suite. The scripts in package.json say which suites run with --parallel.
const { availableParallelism } = require("node:os");

module.exports = {
  timeout: 120_000,
  slow: 120_000,
  reporter: "dot",
  // Mocha's default is one job fewer than there are cores, which on two cores turns parallel mode off.
  jobs: Math.max(2, availableParallelism()),
};
