// `printers`, which replace a value in a report.
import { assert, observe, printers } from "assertsite";
import { expect } from "chai";
import { errorOf, reportOf, shown } from "../support/reports.js";

describe("printers", () => {
  const handles = [];
  const add = (printer) => handles[handles.push(printers.add(printer)) - 1];
  const unbox = (value) => value?.open?.();
  const box = (contents) => `{ open: () => (${contents}) }`;
  afterEach(() => handles.splice(0).forEach((handle) => handle.dispose()));

  it("replace a value at any depth, until they are disposed of", async () => {
    const handle = add(unbox);
    expect(await shown(`[${box(`{ inner: ${box("null")} }`)}, 1]`)).to.equal("[{ inner: null }, 1]");
    handle[Symbol.dispose]();
    expect(await shown(box(1))).to.equal("{ open: [Function open] }");
  });

  it("are tried in order, skipping one that passes or throws", async () => {
    [() => undefined, () => JSON.parse("{"), () => assert(false), () => "first", () => "second"].forEach(add);
    expect(await shown("7")).to.equal('"first"');
  });

  it("keep a function that was added twice until both handles are disposed of", async () => {
    add(unbox);
    add(unbox).dispose();
    expect(await shown(box(1))).to.equal("1");
  });

  it("must be functions", () => {
    expect(() => printers.add({})).to.throw(TypeError, "printers.add() needs a function");
    expect(() => printers.add(async () => 1)).to.throw(TypeError, "cannot take an async function");
  });

  it("never make two objects look alike", async () => {
    const code = "const a = { cents: 110 }, b = { cents: 120 }; assert(a === b);";
    add((value) => (value?.cents ? { euros: 1 } : undefined));
    expect(await reportOf(code))
      .to.include("euros: 1")
      .and.not.include("look alike");
  });

  it("are subject to the limits, even if they never stop", async () => {
    add(unbox);
    expect(await shown(box('"x".repeat(9000)'))).to.have.lengthOf(401);
    expect(await shown("(function endless() { return { open: () => [endless()] }; })()")).to.equal("[[[[Array]]]]");
    expect(await shown("{ open() { return { self: this }; } }")).to.equal("{ self: [Circular] }");
  });

  it("are subject to redaction, and are not given a secret", async () => {
    add(unbox);
    add((value) => (typeof value === "string" ? [...value].length : undefined));
    expect(await shown(`[${box('{ password: "one" }')}, { secret: ${box('"two"')} }]`)).to.equal(
      "[{ password: [redacted] }, { secret: [redacted] }]",
    );
  });

  it("do not hide from us a secret in node:assert's own diff", async () => {
    add((value) => (value?.user ? "a user" : undefined));
    const error = await errorOf('const a = { user: 1, password: "plum" }; nodeAssert.deepStrictEqual(a, { user: 2 });');
    expect(Object.keys(error)).not.to.include("actual");
  });

  it("give the values in which a difference is found, and leave the failure's values alone", async () => {
    add(unbox);
    const { message, failure } = await errorOf(`const a = ${box("[1, 2]")}, b = ${box("[1, 3]")}; assert(a === b);`);
    expect(message).to.match(/first difference at a\[1]:\n +2\n +3$/);
    expect(failure.values[0].value).to.have.keys("open");
  });

  it("never affect what an observer gets", async () => {
    const messages = [];
    add(() => "from the printer");
    handles.push(observe((error) => messages.push(error.message)));
    expect(await reportOf("const order = { id: 1 }; assert(!order, order);")).to.include("from the printer");
    expect(messages).to.have.lengthOf(1);
    expect(messages[0]).not.to.include("from the printer");
  });
});
