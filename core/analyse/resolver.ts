import { isBuiltin } from "node:module";
import type { Node } from "@babel/types";
import type { Scopes, Variable } from "../syntax/scopes.ts";
import {
  child,
  unwrap,
  isCall,
  isFunction,
  isMember,
  keyName,
  lastName,
  withWrappers,
  stringValue,
  type Path,
} from "../syntax/tree.ts";
import {
  unwrapValue,
  memberName,
  childValue,
  argumentIndexOf,
  enclosingFunctionOrField,
} from "../syntax/expressions.ts";

/** Where a variable may get its value. */
export type ValueSource =
  | { kind: "value"; value: Path }
  | { kind: "parameter"; of: Node; slot: number }
  /** A destructured property. */
  | { kind: "property"; name: string; of?: Path }
  /** `name` is absent for the module as a whole, and for its default export. */
  | { kind: "import"; module: string; name?: string }
  | { kind: "rest" | "unseen" };

const GIVING_OPERATORS = new Set(["=", "||=", "&&=", "??="]);

/** The sources of a name or a pattern that is given a value. */
function sourcesAt(written: Path): ValueSource[] {
  const target = withWrappers(written);
  const parent = target.parent!;
  const { node } = parent;
  if (target.key === "params") return [{ kind: "parameter", of: node, slot: argumentIndexOf(target) }];
  switch (node.type) {
    case "VariableDeclarator":
      if (node.init) return [{ kind: "value", value: child(parent, "init") }];
      return parent.parent!.key === "left" ? [{ kind: "unseen" }] : [];
    case "AssignmentExpression":
      return GIVING_OPERATORS.has(node.operator) ? [{ kind: "value", value: child(parent, "right") }] : [];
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
      const [whole, other] = sourcesAt(parent.parent!);
      const of = whole?.kind === "value" && !other ? whole.value : undefined;
      return [name === undefined ? { kind: "unseen" } : { kind: "property", name, of }];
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
      return [isModule ? { kind: "import", module: moduleReference.expression.value } : { kind: "unseen" }];
    }
    case "ClassDeclaration":
    case "ClassExpression":
    case "TSModuleDeclaration":
      return [{ kind: "value", value: parent }];
    default:
      return [isFunction(node) ? { kind: "value", value: parent } : { kind: "unseen" }];
  }
}

/** The specifier in `import("x")`. Babel has two kinds of node for that, depending on its options. */
function importedBy(node: Node): string | undefined {
  if (node.type === "ImportExpression") return stringValue(node.source);
  return isCall(node) && node.callee.type === "Import" && node.arguments[0]
    ? stringValue(node.arguments[0])
    : undefined;
}

/** How many aliases are followed in search of a name or a declaration. */
const MAX_ALIASES = 8;

/** The name by which tables know a module. No global starts with a quote, so a package is never taken for one. */
const moduleName = (specifier: string): string =>
  isBuiltin(specifier) ? specifier.replace(/^node:/, "") : JSON.stringify(specifier);

/** What a file's variables may hold. The order in which statements run is not looked at. */
export class Resolver {
  private readonly sources = new Map<Variable, ValueSource[]>();

  constructor(private readonly scopes: Scopes) {}

  sourcesOf(identifier: Path): ValueSource[] {
    const variable = this.scopes.variableOf(identifier);
    let sources = this.sources.get(variable);
    if (!sources) this.sources.set(variable, (sources = variable.writes.flatMap(sourcesAt)));
    return sources;
  }

  /** The function that has the variable as a local. */
  ownerOf(identifier: Path): Node | undefined {
    const name = keyName(identifier.node)!;
    const scope = this.scopes.scopeOf(identifier, name);
    // A function expression's own name is for the function, which outlives each call of it.
    const isOwnName = scope?.type === "FunctionExpression" && scope.id?.name === name;
    if (!scope || (isFunction(scope) && !isOwnName)) return scope;
    let at = identifier;
    while (at.node !== scope) at = at.parent!;
    return enclosingFunctionOrField(at)?.node;
  }

  /** The expression or declaration that a name stands for, if it is given a value once. Otherwise the name. */
  soleValueOf(path: Path): Path {
    let at = unwrapValue(path);
    for (let left = MAX_ALIASES; left > 0 && at.node.type === "Identifier"; left--) {
      const [source, other] = this.sourcesOf(at);
      if (source?.kind !== "value" || other) break;
      at = unwrapValue(source.value);
    }
    return at;
  }

  /** The name of something from outside the file, under whatever alias: `Math.abs`, or `path.join` for Node's. */
  externalNameOf(path: Path, left = MAX_ALIASES): string | undefined {
    const at = unwrapValue(path);
    const { node } = at;
    if (left === 0) return undefined;
    if (isMember(node)) return this.foreignMember(child(at, "object"), memberName(node), left - 1);
    if (node.type !== "Identifier") {
      const specifier = this.moduleLoadedBy(at, left - 1);
      return specifier && moduleName(specifier);
    }
    if (!this.scopes.scopeOf(at, node.name)) return node.name;
    const [source, other] = this.sourcesOf(at);
    if (!source || other) return undefined;
    if (source.kind === "value") return this.externalNameOf(source.value, left - 1);
    if (source.kind === "property") return source.of && this.foreignMember(source.of, source.name, left - 1);
    return source.kind === "import" ? joined(moduleName(source.module), source.name ?? "default") : undefined;
  }

  /** The specifier in `require("x")`, `process.getBuiltinModule("x")` or `await import("x")`. */
  moduleLoadedBy(path: Path, left = MAX_ALIASES): string | undefined {
    const { node } = path;
    if (node.type === "AwaitExpression") return importedBy(unwrap(child(path, "argument")).node);
    const specifier = isCall(node) && node.arguments.length === 1 ? stringValue(node.arguments[0]!) : undefined;
    if (specifier === undefined) return undefined;
    const callee = this.soleValueOf(child(path, "callee"));
    if (isCall(callee.node)) {
      const maker = childValue(callee, "callee");
      const isCreated =
        lastName(maker.node) === "createRequire" || this.externalNameOf(maker, left) === "module.createRequire";
      return isCreated ? specifier : undefined;
    }
    const loader = this.externalNameOf(callee, left);
    if (loader === "process.getBuiltinModule") return isBuiltin(specifier) ? specifier : undefined;
    return loader === "require" || loader === "module.require" ? specifier : undefined;
  }

  private foreignMember(object: Path, name: string | undefined, left: number): string | undefined {
    const whole = name === undefined ? undefined : this.externalNameOf(object, left);
    return whole && joined(whole, name!);
  }
}

function joined(whole: string, name: string): string {
  if (name === "default") return whole;
  return whole === "globalThis" || (whole === "buffer" && name === "Buffer") ? name : `${whole}.${name}`;
}
