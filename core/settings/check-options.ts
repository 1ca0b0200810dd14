// Validates the options that a user gave. Each option has a validator, which throws an error from the catalogue.
import { isTestFile } from "../../runtime/test-file.ts";
import {
  invalidAdoptEntry,
  invalidOption,
  unknownOption,
  type ExpectedOptionValue,
} from "../diagnostics/catalogue/options.ts";
import type { DiagnosticMessage } from "../diagnostics/define.ts";
import { InputError } from "../diagnostics/problems.ts";
import { levenshtein } from "../load.ts";
import { CONSOLE_ASSERT, isNodeAssert, NODE_CHECKS, NON_NULL } from "./checks.ts";
import { namesDependency } from "./dependencies.ts";
import { namePattern } from "./names.ts";
import type { ModuleAdoption, Options } from "./options.ts";

/** An error in one option. `option` is the path to it, such as `adopt[0].names`, from which its line can be found. */
export class OptionError extends InputError {
  constructor(
    readonly option: string,
    problem: DiagnosticMessage,
  ) {
    super(problem);
  }
}

/** Throws an `OptionError` if `value` is not valid. `option` is the path to the value. */
type OptionValidator = (value: unknown, option: string) => void;

const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Words whose meaning is close to that of a valid choice, although their spelling is not. */
const SYNONYMS = new Map([
  ["production", "release"],
  ["prod", "release"],
  ["development", "debug"],
  ["dev", "debug"],
  ["test", "debug"],
]);

/** The choice that `word` is probably a mistake for, or `undefined` if none is close. */
export function suggest(word: string, choices: string[]): string | undefined {
  const synonym = SYNONYMS.get(word);
  if (synonym && choices.includes(synonym)) return synonym;
  const distanceTo = (choice: string): number =>
    levenshtein().distance(word.slice(0, 100).toLowerCase(), choice.toLowerCase());
  // Swapping two letters counts as two edits. In a shorter word, two edits would change most of it.
  const maxDistance = word.length < 4 ? 1 : 2;
  const closeChoices = choices.filter((choice) => distanceTo(choice) <= maxDistance);
  closeChoices.sort((a, b) => distanceTo(a) - distanceTo(b));
  // The first letter is rarely the wrong one: "lsit" is as far from "init" as from "list".
  return closeChoices.find((choice) => choice[0] === word[0]) ?? closeChoices[0];
}

function oneOf(...choices: string[]): OptionValidator {
  return (value, option) => {
    if (typeof value === "string" && choices.includes(value)) return;
    const suggestion = typeof value === "string" ? suggest(value, choices) : undefined;
    throw new OptionError(option, invalidOption.notAChoice(option, value, choices, suggestion));
  };
}

function listOf(validateItem: OptionValidator, example: string): OptionValidator {
  return (value, option) => {
    if (!Array.isArray(value)) throw new OptionError(option, invalidOption.notAList(option, value, example));
    for (const [index, item] of value.entries()) validateItem(item, `${option}[${index}]`);
  };
}

function satisfying(isValid: (value: unknown) => boolean, expected: ExpectedOptionValue): OptionValidator {
  return (value, option) => {
    if (!isValid(value)) throw new OptionError(option, invalidOption.wrongKind(option, value, expected));
  };
}

const nonEmptyString = (expected: ExpectedOptionValue): OptionValidator =>
  satisfying((value) => typeof value === "string" && value !== "", expected);

/** Accepts the values in `constants` as well as what `validate` accepts. */
function orConstants(validate: OptionValidator, ...constants: unknown[]): OptionValidator {
  return (value, option) => {
    if (!constants.includes(value)) validate(value, option);
  };
}

/** Accepts a glob that is not negated. `!(a|b)` is an extended glob, and not a negation. */
function positiveGlob(describeNegated: (option: string, glob: string) => DiagnosticMessage): OptionValidator {
  return (value, option) => {
    nonEmptyString("glob")(value, option);
    const glob = value as string;
    if (/^!(?!\()/.test(glob)) throw new OptionError(option, describeNegated(option, glob));
  };
}

const describeNegatedExclude = (option: string, glob: string): DiagnosticMessage =>
  namesDependency(glob) ? invalidOption.negatedDependency(option, glob) : invalidOption.negatedExclude(option, glob);

function validateFields(
  object: Record<string, unknown>,
  validators: Record<string, OptionValidator>,
  pathPrefix: string,
): void {
  const known = Object.keys(validators);
  for (const [key, value] of Object.entries(object)) {
    const option = pathPrefix + key;
    if (!known.includes(key)) {
      throw new OptionError(option, unknownOption.inOptions(option, suggest(key, known), known));
    }
    if (value !== undefined) validators[key]!(value, option);
  }
}

const isLikePackageName = (value: unknown): boolean =>
  typeof value === "string" && value.split("/").every((segment) => /^[\w@][\w@.~+-]*$/.test(segment));

function validatePrefix(value: unknown, option: string): void {
  satisfying(isLikePackageName, "prefix")(value, option);
  const prefix = value as string;
  if (isTestFile(`${prefix}/`)) throw new OptionError(option, invalidOption.prefixLikeTestFolder(option, prefix));
}

/** Accepts a name or a pattern that matches at least one check of node:assert. */
function validateNodeExport(value: unknown, option: string): void {
  const known = [...NODE_CHECKS.keys()];
  const matchesCheck = typeof value === "string" && known.some((name) => namePattern(value).test(name));
  if (!matchesCheck) oneOf(...known)(value, option);
}

/** What is wrong with an `adopt` entry whose fields are each valid on their own, if anything. */
function findConflict(entry: ModuleAdoption, option: string): DiagnosticMessage | undefined {
  const { module, names, release, condition, reexports } = entry;
  const isNode = isNodeAssert(module);
  if (module === "assertsite") return invalidAdoptEntry.assertsiteItself(option, entry);
  if (module === CONSOLE_ASSERT || module === NON_NULL) return invalidAdoptEntry.notAModule(option, entry, module);
  if (condition !== undefined && (isNode || !names)) return invalidAdoptEntry.conditionWithoutHelper(option, entry);
  if (reexports && isNode) return invalidAdoptEntry.nodeAsReexport(option, entry);
  if (reexports && release && !names) return invalidAdoptEntry.releaseWithoutNames(option, entry);
  const adoptsNothing = names ? names.length === 0 : !isNode && !reexports;
  return adoptsNothing ? invalidAdoptEntry.nothingToAdopt(option, entry) : undefined;
}

function validateAdoptEntry(entry: unknown, option: string): void {
  if (entry === CONSOLE_ASSERT || entry === NON_NULL || (typeof entry === "string" && isNodeAssert(entry))) return;
  if (!isPlainObject(entry)) throw new OptionError(option, invalidAdoptEntry.wrongKind(option, entry));

  const isNode = typeof entry.module === "string" && isNodeAssert(entry.module);
  const validators: Record<keyof ModuleAdoption, OptionValidator> = {
    module: nonEmptyString("module"),
    names: listOf(isNode ? validateNodeExport : nonEmptyString("exportName"), '["default", "ok"]'),
    release: oneOf("remove", "keep"),
    condition: satisfying((value) => Number.isInteger(value) && (value as number) >= 0, "argumentIndex"),
    reexports: oneOf("assertsite"),
  };
  validateFields(entry, validators, `${option}.`);
  // `module` is required, and `validateFields` skips a field that is missing.
  validators.module(entry.module, `${option}.module`);

  const conflict = findConflict(entry as unknown as ModuleAdoption, option);
  if (conflict) throw new OptionError(option, conflict);
}

const VALIDATORS: Record<keyof Options, OptionValidator> = {
  mode: oneOf("debug", "release"),
  root: nonEmptyString("folder"),
  prefix: validatePrefix,
  include: listOf(positiveGlob(invalidOption.negatedInclude), '["src/**"]'),
  exclude: listOf(positiveGlob(describeNegatedExclude), '["**/node_modules/**"]'),
  adopt: listOf(validateAdoptEntry, '["node:assert"]'),
  values: satisfying((value) => typeof value === "boolean", "boolean"),
  effects: oneOf("keep", "error", "drop"),
  pure: listOf(nonEmptyString("functionName"), '["checkTree"]'),
  redact: orConstants(listOf(nonEmptyString("secretName"), '["ssn"], or false'), false),
  messages: oneOf("keep", "drop"),
  observe: orConstants(listOf(positiveGlob(invalidOption.negatedObserve), '["src/**"], or true'), true, false),
};

/** Returns `options` if every key and value is valid. Otherwise it throws an error about the first invalid one. */
export function checkOptions(options: unknown = {}): Options {
  if (!isPlainObject(options)) throw new InputError(invalidOption.notAnObject(options));
  validateFields(options, VALIDATORS, "");
  return options;
}
