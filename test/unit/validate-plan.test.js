// `validatePlan` checks every plan that the other tests cause. These tests show that it can fail, for each of its rules.
import { expect } from "chai";
import { internals } from "../support/internals.js";

const { validatePlan, emptyPlan, parse, SourceFile } = await internals(
  "core/validate-plan.ts",
  "core/plan.ts",
  "core/syntax/parse.ts",
  "core/syntax/source-file.ts",
);

const TEXT = "check(first, second); other;";
const file = new SourceFile("a.js", TEXT, parse(TEXT, "a.js"));

const target = (code, role = "expression") => ({
  start: TEXT.indexOf(code),
  end: TEXT.indexOf(code) + code.length,
  role,
});
const original = (name) => ({ ...target(name), kind: "original", type: "Identifier" });
const replaceWithNull = (replaced) => ({ target: replaced, code: { kind: "literal", value: null } });
/** An edit that replaces the call with a list of the user's own identifiers. */
const replaceCall = (...names) => ({
  target: target("check(first, second)"),
  code: { kind: "sequence", items: names.map(original) },
});
const validating =
  (...edits) =>
  () =>
    validatePlan({ ...emptyPlan(), edits }, file);

describe("validatePlan", () => {
  it("accepts an edit inside code that the enclosing edit keeps", () => {
    expect(validating(replaceCall("first", "second"), replaceWithNull(target("second")))).not.to.throw();
  });

  it("rejects two edits of one node, and names the file and the code", () => {
    expect(validating(replaceWithNull(target("first")), replaceWithNull(target("first")))).to.throw(
      'The plan for a.js is invalid: a node has two edits, at the expression "first".',
    );
  });

  it("rejects a target whose range or role matches no node", () => {
    expect(validating(replaceWithNull(target("firs")))).to.throw("a target names 0 nodes");
    expect(validating(replaceWithNull(target("first", "statement")))).to.throw("a target names 0 nodes");
    expect(validating(replaceCall("seco"))).to.throw("a target names 0 nodes");
  });

  it("rejects an edit that repeats the user's code, or changes its order", () => {
    expect(validating(replaceCall("first", "first"))).to.throw("repeats the user's code, or changes its order");
    expect(validating(replaceCall("second", "first"))).to.throw("repeats the user's code, or changes its order");
  });

  it("rejects an edit that uses code from outside its node", () => {
    expect(validating(replaceCall("other"))).to.throw("uses code from outside its node");
  });

  it("rejects an edit inside code that another edit removes", () => {
    expect(validating(replaceCall("first"), replaceWithNull(target("second")))).to.throw(
      "lies in code that another edit removes",
    );
  });
});
