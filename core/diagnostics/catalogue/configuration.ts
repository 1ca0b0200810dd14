// The warnings and errors about finding and reading the configuration: the config file, tsconfigs and tool versions.
import { defineDiagnostic } from "../define.ts";

/** The error codes of jsonc-parser, in plain words. */
const JSON_ERRORS: Record<string, string> = {
  CommaExpected: "a comma is missing",
  ColonExpected: "a colon is missing",
  CloseBraceExpected: "a } is missing",
  CloseBracketExpected: "a ] is missing",
  EndOfFileExpected: "there is text after the last }",
  PropertyNameExpected: "the name of an option is missing",
  ValueExpected: "a value is missing",
  InvalidEscapeCharacter: "a backslash starts an escape sequence. Write paths with /",
  InvalidUnicode: "a backslash starts an escape sequence. Write paths with /",
  InvalidSymbol: 'names and strings need straight double quotes, as in "mode", and comments start with //',
  UnexpectedEndOfString: "a string is not closed",
  UnexpectedEndOfComment: "a comment is not closed",
};

const describeJsonError = (parserCode: string): string => JSON_ERRORS[parserCode] ?? parserCode;

export const unreadableFile = defineDiagnostic(
  {
    code: "unreadable-file",
    severity: "error",
    summary: "A file that assertsite needs cannot be read.",
    fixes: ["Check the file's name and permissions."],
  },
  {
    withCause: (path: string, cause: string) => `${path} cannot be read (${cause}). Check its name and permissions.`,
  },
);

export const invalidConfigFile = defineDiagnostic(
  {
    code: "invalid-config-file",
    severity: "error",
    summary: "`assertsite.config.json` is not a valid JSON object.",
    example: '{ "mode": "debug" "values": false }',
    fixes: ["Correct the line that the message names. Comments and trailing commas are allowed."],
  },
  {
    syntax: (parserCode: string) => `this file is not valid JSON: ${describeJsonError(parserCode)}.`,
    fileEncoding: () => "this file is not UTF-8, and has no byte-order mark. Save the file as UTF-8.",
    stringEncoding: () => "this string is not valid UTF-8. Save the file as UTF-8.",
    notAnObject: () => 'the options must be an object, such as { "adopt": [] }.',
    duplicateKey: (key: string) => `"${key}" is given twice. Remove one of the two.`,
  },
);

export const invalidTsconfig = defineDiagnostic(
  {
    code: "invalid-tsconfig",
    severity: "error",
    summary: "A tsconfig that may hold options for assertsite is missing or cannot be understood.",
    example: "assertsite list -p nowhere.json",
    fixes: ["Correct the tsconfig, or the path to it.", "Install the package that the tsconfig extends."],
  },
  {
    notFound: (path: string) => `${path} does not exist. Pass the path of a tsconfig, or of a folder that has one.`,
    syntax: (fileName: string, line: number, parserCode: string) =>
      `line ${line} of ${fileName} is not valid JSON: ${describeJsonError(parserCode)}.`,
    notLoaded: (cause: string) =>
      `this tsconfig cannot be loaded. ${cause} Correct it, or install the package that it extends.`,
    pluginsNotAList: () => '"compilerOptions.plugins" must be an array of objects. Correct it or remove it.',
    unknownTransform: (given: string, expected: string) => `unknown transform "${given}". Write "${expected}".`,
  },
);

export const optionsNotRead = defineDiagnostic(
  {
    code: "options-not-read",
    severity: "warning",
    summary: "Options may be in a place that assertsite does not read, so they have no effect.",
    example: "echo 'export default { adopt: [] }' > assertsite.config.js",
    fixes: ["Move the options to `assertsite.config.json`."],
  },
  {
    inFile: (path: string, configFile: string) =>
      `${path} is not read. Move the options to ${configFile}, which is JSON and may have comments.`,
    inPackageJson: (path: string, configFile: string) =>
      `the "assertsite" key of ${path} is not read. Move the options to ${configFile}, which is JSON and may have comments.`,
    inMissingBaseTsconfig: (cause: string, configFile: string) =>
      `${cause} Any assertsite options in that file are not used. Keep the options in ${configFile}, which may be empty.`,
  },
);

export const unmatchedOption = defineDiagnostic(
  {
    code: "unmatched-option",
    severity: "warning",
    summary: "An `adopt` entry, or a glob in `include` or `observe`, matches nothing in the project.",
    example: '{ "include": ["scr/**"] }',
    fixes: ["Correct the spelling. Paths and globs are relative to the root.", "Remove the entry."],
  },
  {
    missingModule: (module: string, root: string) =>
      `the adopt entry for ${JSON.stringify(module)} matches nothing: there is no such file. ` +
      `Correct the path, which is relative to ${root}.`,
    neverCalled(module: string, names: string[] | undefined) {
      const functions = names ? names.map((name) => JSON.stringify(name)).join(", ") : "a check";
      return (
        `the adopt entry for ${JSON.stringify(module)} matches nothing: no file calls ${functions} from that module. ` +
        "Correct the entry's spelling, or remove it."
      );
    },
    glob: (option: string, glob: string, root: string) =>
      `the ${option} glob ${JSON.stringify(glob)} matches no file. Correct the glob, which is relative to ${root}.`,
  },
);

const OR_USE_A_BUNDLER = "or use a bundler plugin, which works with any version.";

export const unsupportedVersion = defineDiagnostic(
  {
    code: "unsupported-version",
    severity: "error",
    summary: "The installed version of Babel or TypeScript cannot run this integration.",
    fixes: ["Install the version that the message names.", "Use a bundler plugin, which works with any version."],
  },
  {
    oldBabel: (version: string, minimum: string) =>
      `Babel ${version} is too old for the plugin. Install @babel/core ${minimum} or later, ${OR_USE_A_BUNDLER}`,
    oldTypeScript: (version: string) =>
      `TypeScript ${version} is too old for the transformer. Install 4.9 or later, ${OR_USE_A_BUNDLER}`,
    typeScriptWithoutApi: (version: string) =>
      `TypeScript ${version} has no API that assertsite can build with. Install 7.1 or later, ${OR_USE_A_BUNDLER}`,
    typeScriptWithoutTransformers: (version: string) =>
      `TypeScript ${version} cannot run transformers. Build with \`assertsite tsc\` or a bundler plugin.`,
  },
);
