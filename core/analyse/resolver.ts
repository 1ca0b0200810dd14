// Answers two questions for the rest of the core: what does this name refer to, and does this code load a module?
//
// The answers are flow-insensitive: a variable may hold any value that the file gives it anywhere, in whatever order
// the statements run. Scopes come from `syntax/scopes.ts` and not from Babel, because only one integration has Babel's.
//
// To support a new way of loading a module:
// - For a global function that acts like `require`, add its name to `syntax/require-functions.ts`.
// - For any other syntax, add it to `moduleLoadedBy` (an expression) or to `moduleLoadAround` (a statement).
//
// A file is parsed only if a search of its text finds a possible import. That search accepts a specifier after `from`
// or `import`, and in a call whose callee ends like a name in that table, such as `import.meta.require("x")`. Only a
// form that looks different needs a change in `syntax/imports-in-text.ts` and `settings/modules.ts` too.
import { isBuiltin } from "node:module";
import type { Node, VariableDeclarator } from "@babel/types";
import {
  argumentIndexOf,
  childValue,
  enclosingFunctionOrField,
  memberName,
  unwrapValue,
} from "../syntax/expressions.ts";
import { REQUIRE_FUNCTIONS } from "../syntax/require-functions.ts";
import type { Scopes, Variable } from "../syntax/scopes.ts";
import {
  child,
  isCall,
  isFunction,
  isMember,
  keyName,
  lastName,
  stringValue,
  unwrap,
  withWrappers,
  type Path,
} from "../syntax/tree.ts";
import { DeclaredFunctions } from "./declared-functions.ts";

/** Where a variable may get its value. */
export type ValueSource =
  /** An expression, or the declaration of a function, class or namespace. */
  | { kind: "value"; value: Path }
  /** The argument at index `argumentIndex` of the function `of`. */
  | { kind: "parameter"; of: Node; argumentIndex: number }
  /** A destructured property. `of` is the object, if that is known. */
  | { kind: "property"; name: string; of?: Path }
  /** `name` is absent for the module as a whole, and for its default export. */
  | { kind: "import"; module: string; name?: string }
  /** A rest element, or a value that cannot be traced, such as that of a loop variable. */
  | { kind: "rest" | "untraced" };

/** The operators that may store their right side as it is. `+=` and the others always store a primitive. */
const STORING_OPERATORS = new Set(["=", "||=", "&&=", "??="]);

/** The nodes between a destructured name and the whole pattern. */
export const PATTERN_PARTS: ReadonlySet<string> = new Set([
  "ObjectProperty",
  "ObjectPattern",
  "ArrayPattern",
  "AssignmentPattern",
  "RestElement",
]);

/** How many aliases are followed in search of a name or a declaration. The limit also ends a cycle of aliases. */
const MAX_ALIASES = 8;

/** The sources of a name or a pattern, at one place where it is declared or assigned. */
function sourcesAt(written: Path): ValueSource[] {
  const target = withWrappers(written);
  const parent = target.parent!;
  const { node } = parent;
  if (target.key === "params") return [{ kind: "parameter", of: node, argumentIndex: argumentIndexOf(target) }];
  switch (node.type) {
    case "VariableDeclarator": {
      if (node.init) return [{ kind: "value", value: child(parent, "init") }];
      const isLoopVariable = parent.parent!.key === "left";
      return isLoopVariable ? [{ kind: "untraced" }] : [];
    }
    case "AssignmentExpression":
      return STORING_OPERATORS.has(node.operator) ? [{ kind: "value", value: child(parent, "right") }] : [];
    case "UpdateExpression":
      return [];
    case "AssignmentPattern":
      return [...sourcesAt(parent), { kind: "value", value: child(parent, "right") }];
    case "TSParameterProperty":
      return sourcesAt(parent);
    case "RestElement":
      return [{ kind: "rest" }];
    case "ObjectProperty": {
      const name = memberName(node);
      const [objectSource, otherSource] = sourcesAt(parent.parent!);
      const object = objectSource?.kind === "value" && !otherSource ? objectSource.value : undefined;
      return [name === undefined ? { kind: "untraced" } : { kind: "property", name, of: object }];
    }
    case "ImportSpecifier":
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier": {
      const module = (parent.parent!.node as { source: { value: string } }).source.value;
      const name = node.type === "ImportSpecifier" ? keyName(node.imported) : undefined;
      return [{ kind: "import", module, name: name === "default" ? undefined : name }];
    }
    case "TSImportEqualsDeclaration": {
      const { moduleReference } = node;
      const isModule = moduleReference.type === "TSExternalModuleReference";
      return [isModule ? { kind: "import", module: moduleReference.expression.value } : { kind: "untraced" }];
    }
    case "ClassDeclaration":
    case "ClassExpression":
    case "TSModuleDeclaration":
      return [{ kind: "value", value: parent }];
    default:
      return [isFunction(node) ? { kind: "value", value: parent } : { kind: "untraced" }];
  }
}

/** The identifier that declares a variable, if the variable is never assigned or declared again. */
export const soleWriteOf = ({ writes }: Variable): Path | undefined => (writes.length === 1 ? writes[0] : undefined);

/** The argument of `import("x")`. Babel's parser has two kinds of node for that, depending on its options. */
export function dynamicImportSpecifier(node: Node): Node | undefined {
  if (node.type === "ImportExpression") return node.source;
  return isCall(node) && node.callee.type === "Import" ? node.arguments[0] : undefined;
}

/** `path` for `node:path`, and `"lodash"` with its quotes for a package, so that it cannot be mistaken for a global. */
const externalModuleName = (specifier: string): string =>
  isBuiltin(specifier) ? specifier.replace(/^node:/, "") : JSON.stringify(specifier);

/** Joins two names with a dot, but gives each thing one name: `globalThis.Math` is `Math`, and `fs.default` is `fs`. */
function externalMemberName(object: string, member: string): string {
  if (member === "default") return object;
  const isGlobal = object === "globalThis" || (object === "buffer" && member === "Buffer");
  return isGlobal ? member : `${object}.${member}`;
}

export class Resolver {
  private readonly sourcesByVariable = new Map<Variable, ValueSource[]>();
  private readonly declaredFunctions: DeclaredFunctions;

  constructor(private readonly scopes: Scopes) {
    this.declaredFunctions = new DeclaredFunctions(scopes);
  }

  /** Every place from which the variable may get its value. */
  sourcesOf(identifier: Path): ValueSource[] {
    const variable = this.scopes.variableOf(identifier);
    if (!this.sourcesByVariable.has(variable)) this.sourcesByVariable.set(variable, variable.writes.flatMap(sourcesAt));
    return this.sourcesByVariable.get(variable)!;
  }

  /** The function that has the variable as a local. */
  ownerOf(identifier: Path): Node | undefined {
    const name = keyName(identifier.node)!;
    const scope = this.scopes.scopeOf(identifier, name);
    // In `function walk() {}` as an expression, `walk` holds the function itself, which outlives each call.
    const isOwnName = scope?.type === "FunctionExpression" && scope.id?.name === name;
    if (!scope || (isFunction(scope) && !isOwnName)) return scope;
    let current = identifier;
    while (current.node !== scope) current = current.parent!;
    return enclosingFunctionOrField(current)?.node;
  }

  /** The expression or declaration that a name refers to, if it gets a value only once. Otherwise the name itself. */
  soleValueOf(path: Path): Path {
    let current = unwrapValue(path);
    for (let aliasesLeft = MAX_ALIASES; aliasesLeft > 0 && current.node.type === "Identifier"; aliasesLeft--) {
      const source = this.soleSourceOf(current);
      if (source?.kind !== "value") break;
      current = unwrapValue(source.value);
    }
    return current;
  }

  /**
   * The declarator that gives a variable its only value, such as `a = f()` or `{ a } = f()`. It must be above
   * `identifier`, so following declarators from name to name always comes to an end.
   */
  earlierDeclaratorOf(identifier: Path): Path<VariableDeclarator> | undefined {
    let declarator = soleWriteOf(this.scopes.variableOf(identifier))?.parent;
    while (declarator && PATTERN_PARTS.has(declarator.node.type)) declarator = declarator.parent;
    if (declarator?.node.type !== "VariableDeclarator" || !declarator.node.init) return undefined;
    return declarator.node.end! <= identifier.node.start! ? (declarator as Path<VariableDeclarator>) : undefined;
  }

  /** The function of this file that an expression certainly is: one written in place, a name, or `this.method`. */
  certainFunctionOf(path: Path): Node | undefined {
    return isFunction(path.node) ? path.node : this.declaredFunctions.find(path);
  }

  /** The name of something from outside the file, whatever its local alias is: `Math.abs`, or `path.join` for Node's. */
  externalNameOf(wrapped: Path, aliasesLeft = MAX_ALIASES): string | undefined {
    if (aliasesLeft === 0) return undefined;
    const path = unwrapValue(wrapped);
    const { node } = path;
    if (isMember(node)) return this.externalNameOfMember(child(path, "object"), memberName(node), aliasesLeft - 1);
    if (node.type !== "Identifier") {
      const specifier = this.moduleLoadedBy(path, aliasesLeft - 1);
      return specifier && externalModuleName(specifier);
    }
    const isGlobal = !this.scopes.scopeOf(path, node.name);
    if (isGlobal) return node.name;
    const source = this.soleSourceOf(path);
    switch (source?.kind) {
      case "value":
        return this.externalNameOf(source.value, aliasesLeft - 1);
      case "property":
        return source.of && this.externalNameOfMember(source.of, source.name, aliasesLeft - 1);
      case "import":
        return externalMemberName(externalModuleName(source.module), source.name ?? "default");
      default:
        return undefined;
    }
  }

  /**
   * The specifier of the module that an expression evaluates to. The forms are `await import("x")`, `require("x")`,
   * `module.require("x")`, `createRequire(…)("x")` and `process.getBuiltinModule("x")`, under any alias.
   */
  moduleLoadedBy(path: Path, aliasesLeft = MAX_ALIASES): string | undefined {
    const { node } = path;
    if (node.type === "AwaitExpression") {
      const imported = dynamicImportSpecifier(unwrap(child(path, "argument")).node);
      return imported && stringValue(imported);
    }
    const specifier = isCall(node) && node.arguments.length === 1 ? stringValue(node.arguments[0]!) : undefined;
    if (specifier === undefined) return undefined;
    const callee = this.soleValueOf(child(path, "callee"));
    if (isCall(callee.node))
      return this.isCreateRequire(childValue(callee, "callee"), aliasesLeft) ? specifier : undefined;
    const loader = this.externalNameOf(callee, aliasesLeft);
    if (loader === "process.getBuiltinModule") return isBuiltin(specifier) ? specifier : undefined;
    return loader !== undefined && REQUIRE_FUNCTIONS.includes(loader) ? specifier : undefined;
  }

  /**
   * The code that loads the module which a string names, if the string is a specifier: an `import` or `export … from`
   * statement, TypeScript's `import x = require("x")`, or an expression that `moduleLoadedBy` accepts.
   */
  moduleLoadAround(specifier: Path): Path | undefined {
    const parent = specifier.parent!;
    if (parent.node.type === "TSExternalModuleReference") return parent.parent;
    if (parent.node.type.endsWith("Declaration")) return specifier.key === "source" ? parent : undefined;
    const callOrAwait = [parent, withWrappers(parent).parent];
    return callOrAwait.find((path) => path && this.moduleLoadedBy(path) === stringValue(specifier.node));
  }

  /** The specifier of the module that the import or the declarator around `declaration` takes its names from. */
  moduleOfDeclaration(declaration: Path): string | undefined {
    for (let current: Path | undefined = declaration; current; current = current.parent) {
      const { node } = current;
      if (node.type === "ImportDeclaration") return node.source.value;
      if (node.type === "VariableDeclarator")
        return node.init ? this.moduleLoadedBy(child(current, "init")) : undefined;
    }
    return undefined;
  }

  private soleSourceOf(identifier: Path): ValueSource | undefined {
    const sources = this.sourcesOf(identifier);
    return sources.length === 1 ? sources[0] : undefined;
  }

  private isCreateRequire(callee: Path, aliasesLeft: number): boolean {
    return (
      lastName(callee.node) === "createRequire" || this.externalNameOf(callee, aliasesLeft) === "module.createRequire"
    );
  }

  private externalNameOfMember(object: Path, member: string | undefined, aliasesLeft: number): string | undefined {
    if (member === undefined) return undefined;
    const objectName = this.externalNameOf(object, aliasesLeft);
    return objectName && externalMemberName(objectName, member);
  }
}
