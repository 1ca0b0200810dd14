// The warnings and errors about the user's source code.
import { defineDiagnostic } from "../define.ts";

const OR_EXCLUDE = 'or list the file in the "exclude" option to leave its asserts as they are.';

/** What a warning about a side effect has to say. Each piece of code is already quoted. */
export interface EffectDetails {
  /** The code in the check that has the effect. */
  expression: string;
  /** The code that causes the effect, if that is in a function elsewhere in the file. */
  cause?: { expression: string; line: number };
  isAwait: boolean;
  outcome: "evaluated" | "dropped" | "call-kept" | "forbidden";
  /** How many later checks in the file have the same problem. */
  otherCount: number;
  /** The functions that the `pure` option would have to list. */
  pureNames: string[];
}

const OUTCOMES: Record<EffectDetails["outcome"], string> = {
  evaluated: "The release build still evaluates it, without the check",
  dropped: "The release build drops it",
  "call-kept": "The helper may call it, so the release build keeps the whole call",
  forbidden: 'The option effects: "error" forbids that in an assert',
};

function outcomeAndFixes({ outcome, otherCount, pureNames }: EffectDetails): string {
  const others =
    otherCount === 0
      ? ""
      : ` (and likewise in ${otherCount} more ${otherCount === 1 ? "assert" : "asserts"} in this file)`;
  const names = pureNames.map((name) => JSON.stringify(name)).join(" and ");
  return (
    `${OUTCOMES[outcome]}${others}. ` +
    "If a failure must stop the program, put // assertsite-keep on the line before the assert, or write invariant(…). " +
    "If the code must run whatever its result is, write verify(…). " +
    `If it does not need to run, ${names && `add ${names} to the "pure" option, or `}put /* @__PURE__ */ before the assert.`
  );
}

const EFFECT_FIXES = [
  "If a failure must stop the program, put `// assertsite-keep` on the line before the assert, or write `invariant`.",
  "If the code must run whatever its result is, write `verify`.",
  "If the code does not need to run, put `/* @__PURE__ */` before the assert, or list the function in the `pure` option.",
];

/** What an editor's menu says for each edit in `../suggestions.ts`. */
export const SUGGESTION_TITLES = {
  verify: "Change to verify(…), so that a release build runs the code but does not check its result",
  invariant: "Change to invariant(…), so that a release build runs the code and checks its result",
  keep: "Add the keep comment, so that a release build keeps the whole call",
  pure: "Add /* @__PURE__ */, so that a release build does not run the code",
  debugOnly: "Compute the value only if DEBUG is true",
};

export const sideEffect = defineDiagnostic(
  {
    code: "side-effect",
    severity: "warning",
    summary: 'An argument of a removable check changes something. With `effects: "error"`, this stops the build.',
    example: "assert(queue.shift());",
    fixes: EFFECT_FIXES,
  },
  {
    inCheck(details: EffectDetails) {
      const { expression, cause } = details;
      const where = cause ? `, because of ${cause.expression} on line ${cause.line}` : "";
      return `${expression} seems to have a side effect${where}. ${outcomeAndFixes(details)}`;
    },
  },
);

export const possibleSideEffect = defineDiagnostic(
  {
    code: "possible-side-effect",
    severity: "warning",
    summary: "An argument of a removable check calls code that cannot be analysed.",
    example: 'import { total } from "./rows.js";\nassert(total(rows) > 0);',
    fixes: EFFECT_FIXES,
  },
  {
    inCheck(details: EffectDetails) {
      const { expression, cause, isAwait } = details;
      let reason = "the code that it calls cannot be analysed";
      if (cause) reason = `${cause.expression} on line ${cause.line} cannot be analysed`;
      else if (isAwait) reason = "other code can run while it waits";
      return `${expression} may have a side effect, because ${reason}. ${outcomeAndFixes(details)}`;
    },
  },
);

const ALWAYS_TRUTHY_REASONS = {
  string: "it is a string. Put the condition before the message.",
  array: "it is an array. Test its length or its items.",
  object: "it is an object. Test one of its properties.",
  function: "it is a function. Call the function.",
  promise: "it returns a promise. Put await before it.",
  "async-callback": "its async callback returns a promise, which counts as true. Await the results first.",
  list: "it returns a list, and even an empty list is truthy. Test its length, or use some or every.",
  length: "a length is never negative. To test that there are items, write > 0.",
  typeof: 'typeof always gives the name of a type, as a string. Compare it with such a name, as in !== "undefined".',
};

export type AlwaysTruthyReason = keyof typeof ALWAYS_TRUTHY_REASONS;

export const alwaysPasses = defineDiagnostic(
  {
    code: "always-passes",
    severity: "warning",
    summary: "The condition cannot be false.",
    example: 'assert("too small", size > 1);',
    fixes: ["Write the test that was meant. The message says what is wrong with this one."],
  },
  {
    because: (expression: string, reason: AlwaysTruthyReason) =>
      `This check cannot fail on ${expression}, because ${ALWAYS_TRUTHY_REASONS[reason]}`,
  },
);

export const suspiciousCondition = defineDiagnostic(
  {
    code: "suspicious-condition",
    severity: "warning",
    summary: "The condition probably does not mean what it says.",
    example: "assert(0 < size < 10);",
    fixes: ["Write the test that was meant. The message says what is wrong with this one."],
  },
  {
    partAlwaysTrue: (expression: string, reason: AlwaysTruthyReason) =>
      `${expression} adds nothing to this check, because ${ALWAYS_TRUTHY_REASONS[reason]}`,
    chainedComparison: (expression: string) =>
      `${expression} compares the result of its first comparison, true or false, with the last value. ` +
      "Write two comparisons, and join them with &&.",
    impossibleTypeof: (expression: string) =>
      `${expression} is never true, because typeof never gives that value. It gives a string such as "undefined" or "object".`,
    valueAsMessage: (value: string) =>
      `The second argument, ${value}, is only the message of this check, and nothing is compared with it. ` +
      "To compare two values, use assert.equal or assert.deepEqual.",
  },
);

export const assertOnlyValue = defineDiagnostic(
  {
    code: "assert-only-value",
    severity: "warning",
    summary:
      "A release build still computes a value that only removed checks use. Only `assertsite check` and the ESLint plugin report this.",
    example: "const before = structuredClone(state);\nupdate(state);\nassert(state.total >= before.total);",
    fixes: ["Compute the value only in a debug build: `const before = DEBUG ? structuredClone(state) : undefined`."],
  },
  {
    inDeclaration: (variable: string, replacement: string, isKnownToBePure: boolean) =>
      `A release build still computes ${variable}, but removes every check that uses it. ` +
      `${isKnownToBePure ? "Import" : "If computing it has no side effect, import"} DEBUG from "assertsite", and write ${replacement}.`,
  },
);

const barrelEntry = (module: string): string => `{ module: ${JSON.stringify(module)}, reexports: "assertsite" }`;

export const notTransformed = defineDiagnostic(
  {
    code: "not-transformed",
    severity: "warning",
    summary: "The build cannot follow an assert. It gets no site in a debug build, and stays in a release build.",
    example: 'import("assertsite").then(({ assert }) => assert(ready));',
    fixes: [
      "Import the assert with a static `import` or `require`, and call it directly.",
      "List each file that re-exports assertsite in the `adopt` option.",
      "Move an assert from a component's template into its script.",
    ],
  },
  {
    dynamicImport: () => "The asserts that come from this `import()` are not transformed. Use a static import.",
    classicScript: () =>
      "These asserts are not transformed, because the file may be a classic script, which cannot load assertsite's runtime. " +
      "Load the assert module with import or require.",
    assertInstance: () =>
      "Calls on an instance of Assert are not transformed, so they stay in the release build. " +
      "Call the functions of node:assert directly.",
    reassigned: (variable: string) =>
      `${variable} is assigned after it is declared, so its calls stay in the release build. Declare it once, with const.`,
    unresolvedImport: (specifier: string, module: string) =>
      `The asserts from ${JSON.stringify(specifier)} stay in the release build, because that import does not resolve to ` +
      `a file that is known to re-export assertsite. If the file does re-export it, add ${barrelEntry(module)} to the "adopt" option.`,
    unlistedBarrel: (module: string) =>
      "This file re-exports assertsite, so the files that import from it keep their asserts in the release build. " +
      `Add ${barrelEntry(module)} to the "adopt" option, beside "node:assert".`,
    renamedExport: (name: string) =>
      "This re-exports assertsite's checks under another name, so their calls stay in the release build. " +
      `Keep the original name, or add ${JSON.stringify(name)} to the "names" of this file's adopt entry.`,
    unsupportedFile: () =>
      "Asserts in this kind of file stay in the release build. Move them into a JavaScript or TypeScript file.",
    scriptNotFound: () =>
      "No script block was found around this import, so its asserts get no sites and stay in the release build. " +
      'Move the script to the top of the file. If this is only text, list the file in the "exclude" option.',
    unbundledScript: () =>
      "This script is not bundled, so its asserts stay in the release build. Move them into a script that is bundled.",
    unsupportedLanguage: () =>
      "Asserts in this language stay in the release build. Move them into JavaScript or TypeScript.",
    inTemplate: (name: string) =>
      `${name} is used in the template, where a release build leaves it as it is. Use it in the script instead.`,
    inOtherScript: (name: string) =>
      `The other script block uses ${name} too, and those calls stay in the release build. Import it in that script as well.`,
    excludedDependency: () =>
      'The "include" option names this file, but your "exclude" option leaves out all of node_modules, and takes precedence. ' +
      'Remove "exclude". By default, only the dependencies that "include" names are transformed.',
  },
);

const NOT_OBSERVED = "This check is not observed, because";

export const notObserved = defineDiagnostic(
  {
    code: "not-observed",
    severity: "warning",
    summary: "The `observe` option covers this file, but making this check could change what the program does.",
    example: 'import { total } from "./rows.js";\nassert(total(rows) > 0);',
    fixes: [
      "If the code is pure, list the function in the `pure` option, or put `/* @__PURE__ */` before the assert.",
      "If the check is meant only for debug builds, put it under `if (DEBUG)`.",
    ],
  },
  {
    notPure: (argument: string, mayBeMessage: boolean) =>
      `${NOT_OBSERVED} ${argument} may have a side effect, or uses state that exists only under DEBUG. ` +
      (mayBeMessage ? 'If that argument is only a message, add "condition" to the helper\'s adopt entry. ' : "") +
      'If it is pure, add the functions that it calls to the "pure" option, or put /* @__PURE__ */ before the assert. ' +
      "If the check is meant only for debug builds, put it under if (DEBUG).",
    awaitOrYield: (argument: string) =>
      `${NOT_OBSERVED} ${argument} would make the function wait where the release build does not. ` +
      "Wait for the value in a statement of its own, or put the check under if (DEBUG).",
    spread: () => `${NOT_OBSERVED} a spread hides which argument is the condition. Write the arguments out.`,
    selfContained: () =>
      `${NOT_OBSERVED} its function loads the assert itself, and so may be meant to run outside this file. ` +
      "Load the assert at the top of the file.",
    classicScript: () =>
      `${NOT_OBSERVED} the file may be a classic script, which cannot load assertsite's runtime. ` +
      "If it is a module, add an import or export {} to it.",
  },
);

export const shadowedBuiltIn = defineDiagnostic(
  {
    code: "shadowed-built-in",
    severity: "warning",
    summary:
      "A file that is listed as re-exporting assertsite defines its own function under the name of a built-in check.",
    example: 'export * from "assertsite";\nexport function fail(reason) { throw new Error(reason); }',
    fixes: ["Rename the function.", 'List it in the `names` of the file\'s `adopt` entry, with `release: "keep"`.'],
  },
  {
    inBarrel: (name: string) =>
      `This file is listed as re-exporting assertsite, so calls of its own \`${name}\` are treated as calls of the built-in check. ` +
      `Rename the function, or add names: ["${name}"] and release: "keep" to the file's adopt entry.`,
  },
);

export const misplacedKeepComment = defineDiagnostic(
  {
    code: "misplaced-keep-comment",
    severity: "warning",
    summary: "The keep comment is on the same line as a call, and after it, so the call is still removed.",
    example: "assert(isAllowed); // assertsite-keep",
    fixes: ["Move the comment to the line before the call."],
  },
  { afterCall: () => "The release build removes this call. To keep it, put // assertsite-keep on the line before it." },
);

export const defaultAdoption = defineDiagnostic(
  {
    code: "default-adoption",
    severity: "warning",
    summary: "A release build removes `node:assert` calls only because that is the default. Each build says so once.",
    fixes: [
      'Run `assertsite audit` to find the calls that validate input, and then set `adopt: ["node:assert"]`.',
      "Set `adopt: []` to keep every `node:assert` call.",
    ],
  },
  {
    firstRemoval: () =>
      "This release build removes node:assert calls, here and in other files, because that is the default. " +
      "Calls that validate input are removed too. Run `npx assertsite audit -- <your test command>` to find those. " +
      'Then set adopt: ["node:assert"] to end this notice, or adopt: [] to keep every call.',
  },
);

const reliesOnRemovedCheck = (subject: string, firstPlace: string, otherCount: number): string =>
  `${subject} relies on the check at ${firstPlace}${otherCount > 0 ? ` and ${otherCount} more` : ""}, which a release ` +
  "build removes. A call of it that stays will then check less. Put // assertsite-keep before that check, or adopt " +
  "the function that contains it.";

export const helperLosesCheck = defineDiagnostic(
  {
    code: "helper-loses-check",
    severity: "warning",
    summary: "An adopted helper relies on a check in another file, which a release build removes.",
    fixes: ["Put `// assertsite-keep` before that check.", "Adopt the function that contains that check."],
  },
  {
    fromHelper: (name: string, firstPlace: string, otherCount: number) =>
      reliesOnRemovedCheck(`The helper ${JSON.stringify(name)}`, firstPlace, otherCount),
    fromKeptCode: (firstPlace: string, otherCount: number) =>
      reliesOnRemovedCheck("The code under this keep comment", firstPlace, otherCount),
  },
);

export const compiledComponent = defineDiagnostic(
  {
    code: "compiled-component",
    severity: "warning",
    summary:
      "The Babel plugin was given a component after its framework had compiled it, so its sites have wrong lines.",
    fixes: ["Use assertsite's plugin for your bundler, which runs before the framework's compiler."],
  },
  {
    seenByBabel: () =>
      "Babel sees this component only after it has been compiled, so its sites have the line numbers of that output. " +
      "Use assertsite's plugin for your bundler.",
  },
);

export const parseError = defineDiagnostic(
  {
    code: "parse-error",
    severity: "error",
    summary: "A file that uses asserts cannot be parsed.",
    fixes: [
      "Correct the syntax. If your compiler accepts it, write that part in another way.",
      "List the file in the `exclude` option, which leaves its asserts as they are.",
    ],
  },
  {
    inFile: (cause: string) =>
      `The file cannot be parsed: ${cause}. If your compiler accepts this code, assertsite's parser does not support ` +
      `its syntax yet. Write that part in another way, ${OR_EXCLUDE}`,
  },
);

export const fileTooLarge = defineDiagnostic(
  {
    code: "file-too-large",
    severity: "error",
    summary: "A file that uses asserts is over the size limit.",
    fixes: ["Split the file.", "List it in the `exclude` option, which leaves its asserts as they are."],
  },
  {
    overLimit: (size: number, limit: number) =>
      `The file uses asserts and is too large to transform: it has ${size.toLocaleString("en")} characters, and the ` +
      `limit is ${limit.toLocaleString("en")}. Split it, ${OR_EXCLUDE}`,
  },
);

export const nestedTooDeeply = defineDiagnostic(
  {
    code: "nested-too-deeply",
    severity: "error",
    summary: "An expression in a file that uses asserts is nested more deeply than the call stack allows.",
    fixes: [
      "Split the deepest expression.",
      "List the file in the `exclude` option, which leaves its asserts as they are.",
    ],
  },
  { inFile: () => `The code is nested too deeply to analyse. Split the deepest expression, ${OR_EXCLUDE}` },
);
