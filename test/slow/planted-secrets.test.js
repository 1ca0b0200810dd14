// Secrets are planted in random values, in every form that docs/checks.md lists, and looked for in each report.
import { inspect } from "node:util";
import { report } from "assertsite";
import { expect } from "chai";
import fc from "fast-check";
import { execute } from "../support/execute.js";
import { withBabel } from "../support/integrations.js";
import { Project } from "../support/project.js";

const MARK = "plumjam";
const secret = fc.stringMatching(/^[A-Za-z0-9]{12,30}$/).map((tail) => `${MARK}7${tail}`);
const name = fc.constantFrom(
  ..."password DB_PASS pwd jwt clientSecret x-api-key signingKey GITHUB_TOKEN access_token cookie credentials".split(
    " ",
  ),
);
const padding = fc.oneof(
  fc.constantFrom("", "ok"),
  fc.nat(14_000).map((size) => "-".repeat(size)),
);

const TEXTS = [
  (value) => `postgres://app:${value}@db/shop`,
  (value, key) => `/cb?page=2&${key}=${value}&next=3`,
  (value, key) => JSON.stringify({ id: 1, [key]: value }),
  (value, key) => JSON.stringify({ [key]: [{ value }] }, null, 2),
  (value, key) => JSON.stringify(JSON.stringify({ [key]: value })),
  (value, key) => `Host: h\r\n${key}: Basic ${value}`,
  (value) => `-----BEGIN PRIVATE KEY-----\n${value}\n${value}\n-----END PRIVATE KEY-----`,
  (value) => `eyJ${value}.${value}.${value}`,
  (value) => `Bearer ${value}`,
  (value) => `ghp_${value}`,
  (value) => `xoxb-${value}`,
];

const NAMED = [
  (value, key) => ({ [key]: value }),
  (value, key) => ({ [key]: { inner: [value] } }),
  (value, key) => ({ copy: `a ${value}`, [key]: value }),
  (value, key) => new Map([[key, value]]),
  (value, key) => new Headers({ [key]: value }),
  (value, key) => new URL(`https://ann:${value}@host/?${key}=${value}`),
  (value, key) => ({ [inspect.custom]: () => `Box(${key}: ${value})` }),
  () => process.env,
];

const AROUND = [
  (value) => [1, value],
  (value) => ({ a: value }),
  (value) => new Set([value]),
  (value) => new Map([[value, 1]]),
  (value) => new Error("failed", { cause: value }),
  (value) => Promise.resolve(value),
  (value) => new Proxy({ value }, {}),
];

const text = fc
  .tuple(fc.constantFrom(...TEXTS), secret, name, padding, padding)
  .map(([write, value, key, before, after]) => `${before}\n${write(value, key)}\n${after}`);

/** Two values of one shape with different secrets, so that a comparison finds its difference in those. */
const twins = fc
  .tuple(
    fc.oneof(fc.constantFrom(...NAMED), text),
    secret,
    name,
    fc.array(fc.constantFrom(...AROUND), { maxLength: 4 }),
  )
  .map(([plant, value, key, layers]) =>
    ["a", "b"].map((side) => {
      const core =
        typeof plant === "string" ? plant.replaceAll(`${MARK}7`, `${MARK}7${side}`) : plant(value + side, key);
      return layers.reduce((inner, wrap) => wrap(inner), core);
    }),
  );

const SOURCE = `import node from "node:assert"; import { assert, unreachable } from "assertsite";
  globalThis.planted = [
    (a, b) => assert(a === b && !a),
    (a) => assert(a.missing),
    (a, b) => assert([a, b].every((item) => !item)),
    (a, b) => assert(false, a, b),
    (a) => unreachable(a),
    (a) => node(!a),
    (a, b) => node.strictEqual([a], b),
    (a, b) => node.deepEqual([a, 1], [b, 2]),
    (a, b) => node.deepStrictEqual([a, 1], [b, 2], "differs"),
  ];`;

describe("a planted secret", () => {
  before(() => (process.env.A_PLANTED = MARK));
  after(() => ["A_PLANTED", "ASSERTSITE_REPORT"].forEach((key) => delete process.env[key]));

  for (const [size, values] of [
    ["", true],
    ["full", true],
    ["", false],
  ]) {
    it(`is in no report, with ASSERTSITE_REPORT="${size}" and values: ${values}`, async () => {
      const project = new Project();
      const file = project.path("a.js");
      await execute(withBabel(SOURCE, file, { root: project.root, mode: "debug", values }), file);
      process.env.ASSERTSITE_REPORT = size;
      const property = fc.property(twins, (pair) => {
        for (const check of globalThis.planted) {
          const error = globalThis.thrownBy(() => check(...pair));
          // An error that is the message is thrown as it is.
          const own = error === pair[0] ? "" : error.message + error.stack;
          if (own) expect(own + report(error.failure), `${check}`.slice(0, 300)).not.to.include(MARK);
        }
      });
      fc.assert(property, { seed: 1, numRuns: 300, endOnFailure: true });
    });
  }
});
