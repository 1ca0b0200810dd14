// Finds, reads and checks assertsite.config.json. Each error names the line that has to be corrected.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Node as JsonNode } from "jsonc-parser";
import { invalidConfigFile } from "../core/diagnostics/catalogue/configuration.ts";
import { invalidOption } from "../core/diagnostics/catalogue/options.ts";
import { checkOptions, InputError, type Options, type Problem } from "../core/index.ts";
import { OptionError } from "../core/settings/check-options.ts";
import { folderAndAncestors, isFile } from "./folders.ts";
import { lineAt, parseJson, parseJsonTree } from "./json.ts";
import { jsonc } from "./libraries.ts";
import { readText } from "./read-text.ts";

export const CONFIG_FILE = "assertsite.config.json";

export interface ConfigFile {
  path: string;
  /** `root` is absolute. */
  options: Options & { root: string };
}

/** The config file in `folder` or the closest folder above it. */
export function nearestConfigFile(folder: string): string | undefined {
  const candidates = folderAndAncestors(resolve(folder)).map((ancestor) => join(ancestor, CONFIG_FILE));
  // A folder with this name is returned too, so that the user gets an error when it is read.
  return candidates.find((path) => isFile(path) || existsSync(path));
}

export function readConfigFile(path: string): ConfigFile {
  const text = readText(path);
  const errorAt = (offset: number, problem: Problem): InputError =>
    new InputError({ ...problem, file: path, line: lineAt(text, offset) });

  if (text.includes("\0")) throw errorAt(0, invalidConfigFile.fileEncoding());
  const { value = {}, error: syntaxError } = parseJson(text);
  if (syntaxError) throw errorAt(syntaxError.offset, invalidConfigFile.syntax(syntaxError.code));
  const tree = parseJsonTree(text);
  if (!tree) return { path, options: { root: dirname(path) } };
  if (tree.type !== "object") throw errorAt(tree.offset, invalidConfigFile.notAnObject());

  // Two mistakes are valid JSON, but would silently change the options.
  for (const node of nodeAndDescendants(tree)) {
    if (hasUndecodableBytes(node)) throw errorAt(node.offset, invalidConfigFile.stringEncoding());
    const duplicate = findDuplicateKey(node);
    if (duplicate) throw errorAt(duplicate.offset, invalidConfigFile.duplicateKey(duplicate.value));
  }

  const { $schema: _schema, ...given } = value as Record<string, unknown>;
  let options: Options;
  try {
    options = checkOptions(given);
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    throw errorAt(nodeOfOption(tree, error.option).offset, error.problems[0]!);
  }
  const root = resolve(dirname(path), options.root?.replaceAll("\\", "/") ?? ".");
  if (!existsSync(root)) throw errorAt(nodeOfOption(tree, "root").offset, invalidOption.missingRoot(root));
  return { path, options: { ...options, root } };
}

function* nodeAndDescendants(node: JsonNode): Generator<JsonNode> {
  yield node;
  for (const child of node.children ?? []) yield* nodeAndDescendants(child);
}

/** The decoder writes U+FFFD in place of bytes that are not UTF-8. */
function hasUndecodableBytes(node: JsonNode): boolean {
  return node.type === "string" && (node.value as string).includes("\uFFFD");
}

/** If `node` is an object, the first key that repeats an earlier one. */
function findDuplicateKey(node: JsonNode): JsonNode | undefined {
  if (node.type !== "object") return undefined;
  const seen = new Set<string>();
  for (const property of node.children!) {
    const key = property.children![0]!;
    if (seen.has(key.value)) return key;
    seen.add(key.value);
  }
  return undefined;
}

/** The node of an option such as `adopt[0].names`. If that is absent, the node of the closest enclosing option. */
function nodeOfOption(tree: JsonNode, option: string): JsonNode {
  let node = tree;
  for (const segment of option.split(/[.[\]]+/).filter(Boolean)) {
    node = jsonc().findNodeAtLocation(node, [node.type === "array" ? Number(segment) : segment]) ?? node;
  }
  return node;
}
