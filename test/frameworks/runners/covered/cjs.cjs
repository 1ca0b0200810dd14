const assert = require("node:assert");

exports.half = function half(n) {
  assert.equal(n % 2, 0);
  if (n < 0) {
    return 0;
  }
  return n / 2;
};

exports.unused = function unused(n) {
  assert(n > 0);
  return n;
};
