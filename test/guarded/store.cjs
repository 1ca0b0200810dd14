// The code under test in the sample project.
const nodeAssert = require("node:assert");
const { assert, fail } = require("assertsite");

exports.open = function open(name) {
  if (name === null) {
    fail("name is null");
    throw new TypeError("name must be a string");
  }
  assert(name.length < 5, `${name} is too long`);
};

exports.close = function close(handle) {
  nodeAssert(handle > 0, "bad handle");
};

exports.quietly = async function quietly(action) {
  try {
    await action();
  } catch {
    return "swallowed";
  }
};

exports.sleep = (milliseconds = 5) => new Promise((resolve) => setTimeout(resolve, milliseconds));
