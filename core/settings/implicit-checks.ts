// Checks that a file uses without importing them: `console.assert`, node:test's `t.assert`, and TypeScript's `x!`.
// Each kind has a quick test of the file's text, which may give a false positive but never a false negative.
import { AssertModule, ruleForName } from "./assert-module.ts";
import { CONSOLE_ASSERT, CONSOLE_CHECK, isNodeAssert, NODE_CHECKS, NON_NULL, testContextCheck } from "./checks.ts";
import { SUPPORTED_COMPONENT_FILE, TYPESCRIPT_FILE } from "./file-types.ts";
import type { Adoption } from "./options.ts";

export const TEST_ASSERT = "t.assert";

export interface ImplicitCheck {
  /** The name that takes the place of a module specifier in a `Mention`. */
  specifier: string;
  module: AssertModule;
  /** Without `file`, the text may be that of any kind of file. */
  mayBeIn(source: string, file?: string): boolean;
}

/** Matches `console.assert`, `console?.["assert"]` and `const { assert } = console`. */
const CONSOLE_ASSERT_TEXT =
  /\bconsole\s*!?(\??\.\s*|(\?\.)?\[\s*["'`])assert\b|\bassert\b[^{}]{0,200}}\s*=\s*console\b/;

/** Matches a `!` directly after a token that can end an expression, or before a token that cannot start one. */
const NON_NULL_TEXT = /[^\s!=(,&|?:;{[]!(?!=)|!\s*[.,;)\]}]/;

function consoleAssert(): ImplicitCheck {
  return {
    specifier: CONSOLE_ASSERT,
    module: new AssertModule({ rules: [ruleForName("assert", CONSOLE_CHECK)] }),
    mayBeIn: (source) => CONSOLE_ASSERT_TEXT.test(source),
  };
}

function testContextAssert(): ImplicitCheck {
  const names = [...NODE_CHECKS.keys()].filter((name) => name !== "default");
  return {
    specifier: TEST_ASSERT,
    module: new AssertModule({ rules: names.map((name) => ruleForName(name, testContextCheck(name))) }),
    mayBeIn: (source) => source.includes("node:test") && /[.{,]\s*assert\b/.test(source),
  };
}

const mayHaveTypeScript = (file: string | undefined): boolean =>
  file === undefined || TYPESCRIPT_FILE.test(file) || SUPPORTED_COMPONENT_FILE.test(file);

function nonNullAssertion(): ImplicitCheck {
  return {
    specifier: NON_NULL,
    // The test also matches a `!` in a string, so a match alone must not cause a warning or an error.
    module: new AssertModule({ isUnconfirmed: true }),
    mayBeIn: (source, file) => mayHaveTypeScript(file) && NON_NULL_TEXT.test(source),
  };
}

/** The implicit checks that the `adopt` option turns on. Adopting node:assert adopts `t.assert` too. */
export function implicitChecks(adopt: Adoption[]): ImplicitCheck[] {
  const checks: ImplicitCheck[] = [];
  if (adopt.includes(CONSOLE_ASSERT)) checks.push(consoleAssert());
  if (adopt.some((entry) => isNodeAssert(typeof entry === "string" ? entry : entry.module))) {
    checks.push(testContextAssert());
  }
  if (adopt.includes(NON_NULL)) checks.push(nonNullAssertion());
  return checks;
}
