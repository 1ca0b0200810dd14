// The errors about the options, whether they come from a config file or from an integration's own configuration.
// `option` is always the path to the option, such as `adopt[0].names`.
import { show } from "../../../runtime/report/show.ts";
import { defineDiagnostic } from "../define.ts";

const didYouMean = (suggestion: string | undefined): string => (suggestion ? ` Did you mean "${suggestion}"?` : "");

export const unknownOption = defineDiagnostic(
  {
    code: "unknown-option",
    severity: "error",
    summary: "The options have a key that assertsite does not know.",
    example: '{ "adpot": [] }',
    fixes: ["Correct the spelling, or remove the key. The message lists the known options."],
  },
  {
    inOptions: (option: string, suggestion: string | undefined, known: string[]) =>
      `Unknown option "${option}".${didYouMean(suggestion)} The known options are ${known.join(", ")}.`,
  },
);

/** The kinds of value that an option may need, as they are described to the user. */
const EXPECTED_VALUES = {
  boolean: "true or false",
  folder: "the path of a folder",
  glob: 'a glob, such as "src/**"',
  prefix: 'a name like a package\'s, such as "my-lib" or "@acme/ui", with no slash at either end',
  module: 'a package name, or a path such as "./src/debug"',
  exportName: 'the name of an export, such as "default"',
  argumentIndex: "the index of an argument, counted from 0",
  functionName: 'a function\'s name as it is written in calls, such as "checkTree" or "geometry.*"',
  secretName: 'a name, such as "ssn"',
};

export type ExpectedOptionValue = keyof typeof EXPECTED_VALUES;

const cannotBe = (option: string, value: unknown): string => `The option ${option} cannot be ${show(value)}.`;

const cannotBeNegated = (option: string, glob: string): string => `${cannotBe(option, glob)} A glob cannot be negated.`;

export const invalidOption = defineDiagnostic(
  {
    code: "invalid-option",
    severity: "error",
    summary: "An option has a value that it does not accept.",
    example: '{ "mode": "production" }',
    fixes: ["Change the value. The message says what the option accepts."],
  },
  {
    notAnObject: (options: unknown) => `The options must be an object, not ${show(options)}.`,
    wrongKind: (option: string, value: unknown, expected: ExpectedOptionValue) =>
      `${cannotBe(option, value)} It takes ${EXPECTED_VALUES[expected]}.`,
    notAList: (option: string, value: unknown, example: string) =>
      `${cannotBe(option, value)} It takes a list, such as ${example}.`,
    notAChoice(option: string, value: unknown, choices: string[], suggestion: string | undefined) {
      const accepted = choices.map((choice) => `"${choice}"`).join(" or ");
      return `${cannotBe(option, value)}${didYouMean(suggestion)} It takes ${accepted}.`;
    },
    negatedInclude: (option: string, glob: string) =>
      `${cannotBeNegated(option, glob)} Remove the "!" and move it to exclude. ` +
      'A list in exclude replaces the default, ["**/node_modules/**"].',
    negatedObserve: (option: string, glob: string) =>
      `${cannotBeNegated(option, glob)} List only the files to observe.`,
    negatedExclude: (option: string, glob: string) =>
      `${cannotBeNegated(option, glob)} Make the other globs in exclude narrower, ` +
      "or remove them and list the files to transform in include.",
    negatedDependency: (option: string, glob: string) =>
      `${cannotBeNegated(option, glob)} To transform one dependency, remove exclude, ` +
      `and list the dependency with your own files: include: ["src", ${show(glob.slice(1))}].`,
    prefixLikeTestFolder: (option: string, prefix: string) =>
      `${cannotBe(option, prefix)} It would make every file look like a test. Choose another name.`,
    missingRoot: (root: string) => `The root ${root} does not exist. Set the option root to the project's folder.`,
  },
);

export const invalidAdoptEntry = defineDiagnostic(
  {
    code: "invalid-adopt-entry",
    severity: "error",
    summary: "An entry of the `adopt` option is incomplete, or has fields that do not go together.",
    example: '{ "adopt": [{ "module": "devlop" }] }',
    fixes: ["Add or remove the field that the message names."],
  },
  {
    wrongKind: (option: string, entry: unknown) =>
      `${cannotBe(option, entry)} It takes "node:assert", "console.assert", "x!" or an object, ` +
      `such as { module: ${show(typeof entry === "string" ? entry : "devlop")}, names: ["default"] }.`,
    assertsiteItself: (option: string, entry: unknown) =>
      `${cannotBe(option, entry)} Calls of assertsite's built-in checks are always transformed. Remove the entry.`,
    notAModule: (option: string, entry: unknown, name: string) =>
      `${cannotBe(option, entry)} Write the string "${name}" in place of the object.`,
    conditionWithoutHelper: (option: string, entry: unknown) =>
      `${cannotBe(option, entry)} "condition" applies only to the "names" of your own helpers or of a package. Remove it.`,
    nodeAsReexport: (option: string, entry: unknown) =>
      `${cannotBe(option, entry)} node:assert does not re-export assertsite. Remove "reexports".`,
    releaseWithoutNames: (option: string, entry: unknown) =>
      `${cannotBe(option, entry)} In an entry with "reexports", "release" applies only to "names". ` +
      'Add "names", or remove "release".',
    nothingToAdopt: (option: string, entry: unknown) =>
      `${cannotBe(option, entry)} Add the exports to adopt, as in names: ["default"], or add reexports: "assertsite".`,
  },
);
