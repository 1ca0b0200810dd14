import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Node } from "jsonc-parser";
import { checkOptions, InputError, type Options } from "../core/index.ts";
import { invalidOption } from "../core/diagnostics/catalogue/options.ts";
import { OptionError } from "../core/settings/check-options.ts";
import { isFile, folderAndAncestors } from "./folders.ts";
import { LENIENT, lineAt, parseJson } from "./json.ts";
import { readText } from "./read-text.ts";
import { jsonc } from "./libraries.ts";

export const CONFIG_FILE = "assertsite.config.json";

export interface ConfigFile {
  path: string;
  /** Its `root` is absolute. */
  options: Options & { root: string };
}

/** A folder of that name counts too, so that reading it gives an error. */
const isPresent = (path: string): boolean => isFile(path) || existsSync(path);

export const nearestConfigFile = (folder: string): string | undefined => configPathsFrom(folder).find(isPresent);

/** Where a config file for this folder could be, nearest first. */
const configPathsFrom = (folder: string): string[] =>
  folderAndAncestors(resolve(folder)).map((above) => join(above, CONFIG_FILE));

const CAUSES: Record<string, string> = {
  CommaExpected: "a comma is missing",
  ColonExpected: "a colon is missing",
  CloseBraceExpected: "a } is missing",
  CloseBracketExpected: "a ] is missing",
  EndOfFileExpected: "there is text after the last }",
  PropertyNameExpected: "the name of an option is missing",
  ValueExpected: "a value is missing",
  InvalidEscapeCharacter: "a backslash starts an escape. Write paths with /",
  InvalidUnicode: "a backslash starts an escape. Write paths with /",
  InvalidSymbol: 'names and strings need straight double quotes, as in "mode", and comments start with //',
  UnexpectedEndOfString: "a string is not closed",
  UnexpectedEndOfComment: "a comment is not closed",
};

function* nodesOf(node: Node): Generator<Node> {
  yield node;
  for (const part of node.children ?? []) yield* nodesOf(part);
}

/** What parses, and yet would not be read as it was meant. */
function findMisread(tree: Node): [Node, string] | undefined {
  for (const node of nodesOf(tree)) {
    if (node.type === "string" && (node.value as string).includes("\uFFFD")) {
      return [node, "this string is not UTF-8. Save the file as UTF-8."];
    }
    const keys = node.type === "object" ? node.children!.map((property) => property.children![0]!) : [];
    const again = keys.find(({ value }, index) => keys.findIndex((key) => key.value === value) < index);
    if (again) return [again, `"${again.value}" is given twice. Keep one.`];
  }
  return undefined;
}

/** The node of an option such as `adopt[0].names`, or of the nearest thing around it that is there. */
function nodeAt(tree: Node, option: string): Node {
  const steps = option.split(/[.[\]]+/).filter(Boolean);
  return steps.reduce(
    (node, step) => jsonc().findNodeAtLocation(node, [node.type === "array" ? +step : step]) ?? node,
    tree,
  );
}

export function readConfigFile(path: string): ConfigFile {
  const text = readText(path);
  function refuse(offset: number, cause: string): never {
    throw new InputError(`${path}:${lineAt(text, offset)}: ${cause.replace(/^assertsite: /, "")}`);
  }
  if (text.includes("\0")) refuse(0, "this is not UTF-8, and has no byte-order mark. Save the file as UTF-8.");
  const { value = {}, error } = parseJson(text);
  if (error) refuse(error.offset, `this is not JSON: ${CAUSES[error.code] ?? error.code}. Correct it.`);
  const tree = jsonc().parseTree(text, [], LENIENT);
  if (!tree) return { path, options: { root: dirname(path) } };
  if (tree.type !== "object") refuse(tree.offset, 'the options must be an object, such as { "adopt": [] }.');
  const misread = findMisread(tree);
  if (misread) refuse(misread[0].offset, misread[1]);

  const { $schema: _schema, ...given } = value as Record<string, unknown>;
  try {
    const options = checkOptions(given);
    const root = resolve(dirname(path), options.root?.replaceAll("\\", "/") ?? ".");
    if (!existsSync(root)) throw new OptionError("root", invalidOption.missingRoot(root));
    return { path, options: { ...options, root } };
  } catch (thrown) {
    if (!(thrown instanceof OptionError)) throw thrown;
    refuse(nodeAt(tree, thrown.option).offset, thrown.message);
  }
}
