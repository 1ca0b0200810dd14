import { show } from "../../runtime/report/show.ts";
import { isTestFile } from "../../runtime/test-file.ts";
import { levenshtein } from "../load.ts";
import { InputError } from "../diagnostics/problems.ts";
import { CONSOLE_ASSERT, isNodeAssert, NODE_CHECKS, NON_NULL } from "./checks.ts";
import { namesDependency } from "./dependencies.ts";
import { namePattern } from "./names.ts";

export interface ModuleAdoption {
  /** A package, an alias, or a path that starts with `./` or `../` and counts from `root`. */
  module: string;
  /**
   * Exports that throw when their check fails: `"ok"`, `"default"`, `"Debug.assert"`, `"assert*"`.
   * A top-level function counts even if its file does not export it. Optional for `node:assert`, and beside `reexports`.
   */
  names?: string[];
  /** Whether a release build removes the calls of `names`, as it does by default. */
  release?: "remove" | "keep";
  /** Which argument of `names` is the condition, from 0. It also says that they do nothing unless that is falsy. */
  condition?: number;
  /** The module passes on assertsite's exports under their own names. */
  reexports?: "assertsite";
}

/** Asserts from another module, to be treated like assertsite's own. */
export type Adoption = "node:assert" | "console.assert" | "x!" | ModuleAdoption;

/** The options of every host. */
export interface Options {
  /** By default `"release"` where the host's own mode or `NODE_ENV` is `production`, else `"debug"`. */
  mode?: "debug" | "release";
  /** What `site.file`, globs and adopted paths are relative to. By default the host's project root. */
  root?: string;
  /** Goes before each site's file, and so into its id: with `"my-lib"`, `my-lib/src/index.ts`. */
  prefix?: string;
  /** Globs of the files to transform. By default all. One such as `"node_modules/my-lib"` wins over the default `exclude`. */
  include?: string[];
  /** Globs of the files to leave alone. By default those in `node_modules`. */
  exclude?: string[];
  /** By default `["node:assert"]`. A list that is given replaces that. */
  adopt?: Adoption[];
  /** `false` records no operand values. */
  values?: boolean;
  /** What a release build does with an assert that seems to change something. By default `"keep"`, with a warning. */
  effects?: "keep" | "error" | "drop";
  /** Functions that change nothing, named as they are called: `"checkTree"`, `"geometry.*"`. */
  pure?: string[];
  /** More names whose strings and bytes a report hides, or `false` to hide nothing. */
  redact?: string[] | false;
  /** `"drop"` leaves a release `invariant` with its id alone. */
  messages?: "keep" | "drop";
  /** In a release build, keeps the checks of all files, or of these globs, as observed ones: they report and change nothing. */
  observe?: boolean | string[];
}

/** An option that is wrong. `option` is the way to it, such as `adopt[0].names`. */
export class OptionError extends InputError {
  constructor(
    readonly option: string,
    message: string,
  ) {
    super(message);
  }
}

type Rule = (value: unknown, name: string) => void;

function refuse(name: string, value: unknown, advice: string): never {
  throw new OptionError(name, `the option ${name} cannot be ${show(value)}. ${advice}`);
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Words that are far from the right one in spelling, and near it in meaning. */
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

function didYouMean(word: string, choices: string[]): string {
  const suggestion = suggest(word, choices);
  return suggestion ? `Did you mean "${suggestion}"? ` : "";
}

function oneOf(...choices: string[]): Rule {
  return (value, name) => {
    if (typeof value === "string" && choices.includes(value)) return;
    const guess = typeof value === "string" ? didYouMean(value, choices) : "";
    refuse(name, value, `${guess}It takes ${choices.map((choice) => `"${choice}"`).join(" or ")}.`);
  };
}

function listOf(item: Rule, example: string): Rule {
  return (value, name) => {
    if (!Array.isArray(value)) refuse(name, value, `It takes a list, such as ${example}.`);
    for (const [index, entry] of value.entries()) item(entry, `${name}[${index}]`);
  };
}

function text(what: string): Rule {
  return (value, name) => {
    if (typeof value !== "string" || value === "") refuse(name, value, `It takes ${what}.`);
  };
}

function checkKeys(object: Record<string, unknown>, rules: Record<string, Rule>, prefix: string): void {
  const known = Object.keys(rules);
  for (const [key, value] of Object.entries(object)) {
    if (!known.includes(key)) {
      const guess = didYouMean(key, known);
      throw new OptionError(prefix + key, `unknown option "${prefix}${key}". ${guess}Known are ${known.join(", ")}.`);
    }
    if (value !== undefined) rules[key]!(value, prefix + key);
  }
}

/** `insteadOf` tells how to do without negation. */
function glob(insteadOf: (negated: string) => string): Rule {
  return (value, name) => {
    text('a glob, such as "src/**"')(value, name);
    const negated = /^!(?!\()(.*)/s.exec(value as string);
    if (negated) refuse(name, value, `A glob cannot be negated. ${insteadOf(negated[1]!)}`);
  };
}

const includeGlob = glob(
  () => 'Drop the "!" and move it to exclude. A list there replaces the default, ["**/node_modules/**"].',
);
const observeGlob = glob(() => "List only the files to observe.");
const excludeGlob = glob((negated) =>
  namesDependency(negated)
    ? `To transform one dependency, remove exclude, and name it beside your own files: include: ["src", ${show(negated)}].`
    : "Make the other globs of exclude narrower, or remove those and list the files to transform in include.",
);

const sitePrefix: Rule = (value, name) => {
  if (typeof value !== "string" || !value.split("/").every((part) => /^[\w@][\w@.~+-]*$/.test(part))) {
    refuse(
      name,
      value,
      'It takes a name like a package\'s, such as "my-lib" or "@acme/ui", with no slash at either end.',
    );
  }
  if (isTestFile(`${value}/`)) refuse(name, value, "It would make every file look like a test. Choose another name.");
};

const nodeExport: Rule = (value, name) => {
  const known = [...NODE_CHECKS.keys()];
  if (typeof value !== "string" || !known.some((key) => namePattern(value).test(key))) oneOf(...known)(value, name);
};

const position: Rule = (value, name) => {
  if (!Number.isInteger(value) || (value as number) < 0) refuse(name, value, "It takes an argument's number, from 0.");
};

const adoption: Rule = (entry, name) => {
  if (entry === CONSOLE_ASSERT || entry === NON_NULL || (typeof entry === "string" && isNodeAssert(entry))) return;
  if (!isRecord(entry)) {
    const module = typeof entry === "string" ? entry : "devlop";
    refuse(
      name,
      entry,
      `It takes "node:assert", "console.assert", "x!" or an object, such as { module: ${show(module)}, names: ["default"] }.`,
    );
  }
  const isNode = typeof entry.module === "string" && isNodeAssert(entry.module);
  const exportName = isNode ? nodeExport : text('the name of an export, such as "default"');
  const rules = {
    module: text('a package name, or a path such as "./src/debug"'),
    names: listOf(exportName, '["default", "ok"]'),
    release: oneOf("remove", "keep"),
    condition: position,
    reexports: oneOf("assertsite"),
  };
  checkKeys(entry, rules, `${name}.`);
  rules.module(entry.module, `${name}.module`);
  const names = entry.names as string[] | undefined;
  if (entry.module === "assertsite") refuse(name, entry, "Its calls are always transformed: remove the entry.");
  if (entry.module === CONSOLE_ASSERT || entry.module === NON_NULL)
    refuse(name, entry, `Write just "${entry.module}".`);
  if (entry.condition !== undefined && (isNode || !names)) {
    refuse(name, entry, '"condition" speaks of the "names" of your own helpers or of a package. Remove it.');
  }
  if (entry.reexports && isNode) refuse(name, entry, 'Node does not pass on our exports: remove "reexports".');
  if (entry.reexports && entry.release && !names) {
    refuse(name, entry, 'Beside "reexports", "release" speaks only of "names". Add those, or remove it.');
  }
  if (names ? names.length === 0 : !isNode && !entry.reexports) {
    refuse(name, entry, 'Add the exports to adopt, as in names: ["default"], or reexports: "assertsite".');
  }
};

const RULES: Record<keyof Options, Rule> = {
  mode: oneOf("debug", "release"),
  root: text("the path of a folder"),
  prefix: sitePrefix,
  include: listOf(includeGlob, '["src/**"]'),
  exclude: listOf(excludeGlob, '["**/node_modules/**"]'),
  adopt: listOf(adoption, '["node:assert"]'),
  values: (value, name) => typeof value === "boolean" || refuse(name, value, "It takes true or false."),
  effects: oneOf("keep", "error", "drop"),
  pure: listOf(text('a function as it is called, such as "checkTree" or "geometry.*"'), '["checkTree"]'),
  redact: (value, name) => value === false || listOf(text('a name, such as "ssn"'), '["ssn"], or false')(value, name),
  messages: oneOf("keep", "drop"),
  observe: (value, name) => typeof value === "boolean" || listOf(observeGlob, '["src/**"], or true')(value, name),
};

/** Returns `options` if every key and value is right, and throws an error that names the first that is not. */
export function checkOptions(options: unknown = {}): Options {
  if (!isRecord(options)) throw new InputError(`the options must be an object, not ${show(options)}.`);
  checkKeys(options, RULES, "");
  return options;
}
