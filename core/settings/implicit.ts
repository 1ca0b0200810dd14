// Checks that no import leads to. Each has a quick test of a file's text, which errs towards yes.
import { AssertModule } from "./assert-module.ts";
import { CONSOLE_ASSERT, CONSOLE_CHECK, isNodeAssert, NODE_CHECKS, NON_NULL, testContextCheck } from "./checks.ts";
import type { Adoption } from "./options.ts";

export const TEST_ASSERT = "t.assert";

export interface Implicit {
  specifier: string;
  module: AssertModule;
  /** Without a `file`, it may be any. */
  mayBeIn(source: string, file?: string): boolean;
}

const CONSOLE = /\bconsole\s*!?(\??\.\s*|(\?\.)?\[\s*["'`])assert\b|\bassert\b[^{}]{0,200}}\s*=\s*console\b/;
/** A `!` straight after a token that can end an expression, or one before a token that cannot start one. */
const BANG = /[^\s!=(,&|?:;{[]!(?!=)|!\s*[.,;)\]}]/;
const MAY_HAVE_TYPES = /\.([cm]?tsx?|vue|svelte|astro)$/;

function ofConsole(): Implicit {
  const module = new AssertModule().add("assert", CONSOLE_CHECK);
  return { specifier: CONSOLE_ASSERT, module, mayBeIn: (source) => CONSOLE.test(source) };
}

function ofTests(): Implicit {
  const module = new AssertModule();
  for (const name of NODE_CHECKS.keys()) {
    if (name !== "default") module.add(name, testContextCheck(name));
  }
  const mayBeIn = (source: string): boolean => source.includes("node:test") && /[.{,]\s*assert\b/.test(source);
  return { specifier: TEST_ASSERT, module, mayBeIn };
}

function ofNonNulls(): Implicit {
  // Any `!` in a string passes the test, so that alone is worth no warning and no error.
  const module = Object.assign(new AssertModule(), { isUnconfirmed: true });
  const mayBeIn = (source: string, file = ".ts"): boolean => MAY_HAVE_TYPES.test(file) && BANG.test(source);
  return { specifier: NON_NULL, module, mayBeIn };
}

export function implicitChecks(adopt: Adoption[]): Implicit[] {
  const hasNode = adopt.some((entry) => isNodeAssert(typeof entry === "string" ? entry : entry.module));
  return [
    ...(adopt.includes(CONSOLE_ASSERT) ? [ofConsole()] : []),
    ...(hasNode ? [ofTests()] : []),
    ...(adopt.includes(NON_NULL) ? [ofNonNulls()] : []),
  ];
}
