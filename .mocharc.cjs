// Mocha's settings for every suite. The scripts in package.json say which suites run with --parallel.
const { availableParallelism } = require("node:os");

// The core then checks every plan that a test causes, in child processes too. See core/validate-plan.ts.
process.env.ASSERTSITE_VALIDATE_PLANS = "1";

module.exports = {
  timeout: 120_000,
  slow: 120_000,
  reporter: "dot",
  require: [require.resolve("./test/support/scratch.js")],
  // Mocha's default is one job fewer than there are cores, which on two cores turns parallel mode off.
  jobs: Math.max(2, availableParallelism()),
};
