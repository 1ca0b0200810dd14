// The dimensions that `combinations.js` crosses. One entry of each makes a *case*: one check, on one line of a program.
//
//   check "node:assert ok" + spelling "computed member" + operand "assignment" + message "literal" + position "class field"
//   gives   class Holder1 { field = module1["ok"](count = events.push("operand 1"), "message") } …
//
// To cover new syntax, add an entry to a table. To add a dimension, add a table to DIMENSIONS and fill its placeholder in
// `writeCase`. The first entry of each table must be the simplest, because a failing case is reduced towards it.
//
// An entry's `code` may hold these placeholders, and so may its `setup`, which goes at the top of the program:
//
//   $n        the number of the case, which keeps names apart
//   $effect   a side effect that is visible in the file. It adds an event to the trace, and its value is truthy
//   $callee, $operand, $message, $check   the code of the other dimensions

/** What every program can use. `log` adds its arguments to the trace, and `decorate` makes a decorator that does so. */
export const PRELUDE = `const { events, log, decorate } = (globalThis as any).world;
const config: any = { path: "/users", inner: { size: 2 } }, nothing: any = null;
const password = "open sesame", apiKey = "k-12345";
let count = 1;`;

/** The package that holds the adopted helpers. `evaluate-combinations.js` implements it. */
export const HELPERS = "check-helpers";

export const ADOPT = [
  "node:assert",
  "x!",
  { module: HELPERS, names: ["check", "debugAssert", "assertConsistent"] },
  { module: HELPERS, names: ["ensure"], condition: 1 },
];

const builtIn = (name, more) => ({ kind: "built-in", module: "assertsite", name, ...more });
const nodeAssert = (name, code) => ({ kind: "node:assert", module: "node:assert", name, code });
const helper = (name, code) => ({ kind: "helper", module: HELPERS, name, code });

/** Each check passes for a truthy operand and fails for `null`, except for those that are marked `cannotThrow`. */
const CHECKS = {
  assert: builtIn("assert", { code: "$callee($operand, $message)" }),
  verify: builtIn("verify", { code: "$callee($operand, $message)" }),
  defined: builtIn("defined", { code: "$callee($operand, $message)" }),
  invariant: builtIn("invariant", { code: "$callee($operand, $message)", staysInRelease: true }),
  trace: builtIn("trace", { code: "$callee($message)", cannotThrow: true }),
  "node:assert ok": nodeAssert("ok", "$callee($operand, $message)"),
  "node:assert equal": nodeAssert("equal", "$callee(!($operand), false, $message)"),
  "node:assert notDeepEqual": nodeAssert("notDeepEqual", "$callee($operand, nothing, $message)"),
  helper: helper("check", "$callee($operand, $message)"),
  "helper with `condition`": helper("ensure", "$callee($message, $operand)"),
  "helper with a callback": helper("debugAssert", "$callee(() => $operand, $message)"),
  "async helper": { ...helper("assertConsistent", "$callee($operand, $message)"), cannotThrow: true },
  "x!": { kind: "x!", code: "($operand)!" },
};

const NAMED_IMPORT = 'import { $name as callee$n } from "$module";';
const NAMESPACE_IMPORT = 'import * as module$n from "$module";';
const DEFAULT_IMPORT = 'import module$n from "$module";';
const CREATE_REQUIRE = 'import { createRequire } from "node:module"; const load = createRequire("/program.ts");';

/**
 * Ways to write the callee, where $module and $name come from the check. `kinds` limits the kinds of check.
 * With `mayBeUntransformed`, the build may leave the call as it is, provided that it warns at the spelling's setup.
 */
const SPELLINGS = {
  "named import": { setup: NAMED_IMPORT, code: "callee$n" },
  "optional call": { setup: NAMED_IMPORT, code: "callee$n?." },
  cast: { setup: NAMED_IMPORT, code: "(callee$n as any)" },
  "namespace member": { setup: NAMESPACE_IMPORT, code: "module$n.$name" },
  "optional member": { setup: NAMESPACE_IMPORT, code: "module$n?.$name" },
  "computed member": { setup: NAMESPACE_IMPORT, code: 'module$n["$name"]' },
  "optional computed member of a default import": {
    setup: DEFAULT_IMPORT,
    code: 'module$n?.["$name"]',
    kinds: ["node:assert"],
  },
  "inline require": { code: 'require("$module").$name' },
  "destructured require": { setup: 'const { $name: callee$n } = require("$module");', code: "callee$n" },
  createRequire: { setup: CREATE_REQUIRE, code: 'load("$module").$name' },
  getBuiltinModule: {
    setup: 'const module$n = process.getBuiltinModule("$module");',
    code: "module$n.$name",
    kinds: ["node:assert"],
  },
  "Assert instance": {
    setup: `${DEFAULT_IMPORT} const instance$n = new module$n.Assert();`,
    code: "instance$n.$name",
    kinds: ["node:assert"],
    mayBeUntransformed: true,
  },
};

/**
 * What is checked. Each operand is truthy.
 *
 * `effect` is "visible" if a release build must keep the side effect. It is "untraceable" if the callee is declared in
 * the file but its value cannot be traced: the built-in `assert` may then drop the call, provided that it warns.
 * `around` is code that encloses the whole case, which goes in place of $case. `after` follows the case.
 */
const OPERANDS = {
  variable: { code: "count" },
  member: { code: "config.inner.size" },
  comparison: { code: "config.inner.size > 1 && config.path.length" },
  "nested x!": { code: "config.inner!.size!" },
  "anonymous arrow": { code: "() => 1", isAlwaysTruthy: true },
  "anonymous class": { code: "class {}", isAlwaysTruthy: true },
  "imported async predicate": {
    setup: `import { isKnown as isKnown$n } from "${HELPERS}";`,
    code: "isKnown$n(count)",
  },
  "imported async predicate as a callback": {
    setup: `import { isKnown as isKnown$n } from "${HELPERS}";`,
    code: "[count].every(isKnown$n)",
  },
  "pure function of Node": {
    setup: CREATE_REQUIRE,
    code: 'load("node:path").basename(config.path)',
  },
  assignment: { code: "count = $effect", effect: "visible" },
  "mutating method": {
    setup: "const queue$n = [1, 2];",
    code: "queue$n.shift()",
    after: "log(queue$n);",
    effect: "visible",
  },
  "local function": { setup: "function isOk$n() { return $effect }", code: "isOk$n()", effect: "visible" },
  "loop variable": {
    around: "for (const isOk$n of [() => $effect]) { $case }",
    code: "isOk$n()",
    effect: "untraceable",
  },
  "destructured name": {
    setup: "const [{ isOk$n }] = [{ isOk$n: () => $effect }];",
    code: "isOk$n()",
    effect: "untraceable",
  },
  "caught value": {
    around: "try { throw () => $effect } catch (isOk$n: any) { $case }",
    code: "isOk$n()",
    effect: "untraceable",
  },
  "parameter property": {
    around: "new (class { constructor(private isOk$n: any) {} run() { $case } })(() => $effect).run();",
    code: "this.isOk$n()",
    usesThis: true,
    effect: "untraceable",
  },
  "parameter property of an instance": {
    setup: "class Gate$n { constructor(public isOk$n: any) {} } const gate$n = new Gate$n(() => $effect);",
    code: "gate$n.isOk$n()",
    effect: "untraceable",
  },
  "decorated method": {
    // The third parameter is there with TypeScript's experimentalDecorators.
    setup:
      "function counted$n(_: any, __: any, old?: any): any { const value = () => $effect; return old ? { value } : value } " +
      "class Door$n { @counted$n isOk$n() { return true } } const door$n = new Door$n();",
    code: "door$n.isOk$n()",
    effect: "untraceable",
  },
};

/** With `showsSecret`, redaction may change the text of the message, so the text is not compared. */
const MESSAGES = {
  literal: { code: '"message"' },
  none: { code: "" },
  template: { code: "`size ${config.inner.size}`" },
  "side effect": { code: "`event ${$effect && 1}`" },
  secret: { code: "`refused ${password}`", showsSecret: true },
  "call with a secret's name and a side effect": {
    setup: "function clearCookies$n() { return $effect }",
    code: "`cleared ${clearCookies$n()}`",
    showsSecret: true,
  },
  "secret of an object with a side effect": {
    setup: "function nextUser$n() { $effect; return { password } }",
    code: '"refused " + nextUser$n().password',
    showsSecret: true,
  },
  "secret beside a side effect": { code: "`refused ${String(password, $effect)}`", showsSecret: true },
  "secret in a lookup key": {
    setup: 'const owners$n = new Map([["key:k-12345", "Ada"]]);',
    code: "`key of ${owners$n.get(`key:${apiKey}`)}`",
  },
  "secret in a comparison": { code: '`known: ${"key:" + apiKey === "key:k-12345"}`' },
  "secret passed to an error class": {
    setup:
      'class LoginError$n extends Error { data: string; constructor(data: string) { super("refused"); this.data = data } }',
    code: "new LoginError$n(`key:${apiKey}`)",
    kinds: ["built-in"],
  },
  "function with a side effect": { code: "() => `event ${$effect && 1}`", kinds: ["built-in"], isFunction: true },
  "function that uses a secret as data": {
    code: '() => { log(`key:${apiKey}`); return "message" }',
    kinds: ["built-in"],
    isFunction: true,
  },
};

/**
 * Where the check appears. Each position evaluates $check exactly once.
 * `isTopLevel` marks code that cannot go in a block, and `keepsThis` a position with the `this` of the code around it.
 */
const POSITIONS = {
  statement: { code: "$check;", keepsThis: true },
  argument: { code: "log($check);", keepsThis: true },
  initializer: { code: "const value$n = $check; log(value$n);", keepsThis: true },
  assignment: { code: "let value$n; value$n = $check; log(value$n);", keepsThis: true },
  "property value": { code: "log({ key: $check });", keepsThis: true },
  "function body": { code: "function run$n() { $check; } log(run$n, run$n());" },
  "arrow body": { code: "const run$n = () => $check; log(run$n, run$n());", keepsThis: true },
  "exported variable": { code: "export const value$n = $check;", isTopLevel: true },
  "default export": { code: "export default $check;", isTopLevel: true, isDefaultExport: true },

  "class decorator": { code: "@decorate($check) class Users$n {} log(Users$n);" },
  "method decorator": { code: "class Users$n { @decorate($check) list() {} } log(Users$n);" },
  "field decorator": { code: "class Users$n { @decorate($check) field = 1 } log(new Users$n());" },
  "decorator before export": { code: "@decorate($check) export class Users$n {}", isTopLevel: true },
  "decorator after export": { code: "export @decorate($check) class Users$n {}", isTopLevel: true },
  "method decorator in a decorated export": {
    code: "@decorate(1) export class Users$n { @decorate($check) list() {} }",
    isTopLevel: true,
  },
  "decorator before export default": {
    code: "@decorate($check) export default class Users$n {}",
    isTopLevel: true,
    isDefaultExport: true,
  },

  "computed key of an object": { code: 'log({ [($check, "key")]: () => 1 });', keepsThis: true },
  "computed key of a method": { code: 'class Keyed$n { [($check, "key")]() {} } log(new Keyed$n().key);' },
  "computed key of a field": {
    code: 'export class Keyed$n { [($check, "key")] = 1 } log(new Keyed$n());',
    isTopLevel: true,
  },
  "computed key of a pattern": {
    code: 'const { [($check, "path")]: value$n } = config; log(value$n);',
    keepsThis: true,
  },

  extends: { code: "class Derived$n extends ($check, Map) {} log(Derived$n);", keepsThis: true },
  "extends in a class expression": { code: "const Derived$n = class extends ($check, Map) {}; log(Derived$n);" },
  "extends in an anonymous default export": {
    code: "export default class extends ($check, Map) {}",
    isTopLevel: true,
    isDefaultExport: true,
  },

  "parameter default": { code: "function run$n(a: any, b = $check) { return b } log(run$n.length, run$n(1));" },
  "default in an arrow's pattern": { code: "log((({ a = $check }: any) => a)({}));", keepsThis: true },
  "default of a parameter property": { code: "log(new (class Point { constructor(public x = $check) {} })());" },
  "parameter default of a React hook": {
    code: "function useThing$n(a: any, b = $check) { return b } log(useThing$n(1));",
    // docs/checks.md lists this limit.
    callsHaveNoSite: true,
  },

  "class field": { code: "class Holder$n { field = $check } log(new Holder$n());" },
  "private field": {
    code: "class Holder$n { #field = $check; read() { return this.#field } } log(new Holder$n().read());",
  },
  "static field": { code: "export class Holder$n { static field = $check }", isTopLevel: true },
  "static block": { code: "class Holder$n { static { $check; } } log(Holder$n);" },

  "only statement of a namespace": { code: "namespace Space$n { $check; } log(typeof Space$n);", isTopLevel: true },
  "only statement of a nested namespace": { code: "export namespace Space$n.Inner { $check; }", isTopLevel: true },
  "export of a namespace": { code: "export namespace Space$n { export const value = $check; }", isTopLevel: true },
};

export const DIMENSIONS = {
  check: CHECKS,
  spelling: SPELLINGS,
  operand: OPERANDS,
  message: MESSAGES,
  position: POSITIONS,
};
