// Decides whether a report may show the object of a property read or a method call, such as `job` in `job.done`.
//
// Some objects are not worth showing, such as `Math` or a whole module. Others exist only while the property chain is
// intact, so storing them in a temporary would break the code: a bundler replaces `process.env.MODE` as a whole, and
// TypeScript inlines `Kind.Leaf`.
import { child, children, isCall, isMember, lastName, unwrap, type Path } from "../syntax/tree.ts";
import type { FileContext } from "./file-context.ts";
import type { Resolver } from "./resolver.ts";

/**
 * What the first name of a property chain is:
 * - `module`: a whole module, or a TypeScript enum or namespace.
 * - `import`: one export of a module.
 * - `global`: a name that the file does not declare.
 * - `local`: any other variable, or an expression that is not a name.
 */
type RootKind = "module" | "import" | "global" | "local";

const ENUM_OR_NAMESPACE = /\b(?:enum|namespace|module)\s+([\p{IDC}$]+)/gu;

/** Whether an expression loads a module, even inside a compiler's helper such as `__importDefault(require("x"))`. */
function isLoadedModule(path: Path, resolver: Resolver): boolean {
  if (resolver.moduleLoadedBy(path) !== undefined) return true;
  return isCall(path.node) && path.node.arguments.length > 0 && isLoadedModule(child(path, "arguments", 0), resolver);
}

/** Goes by name alone, without scopes. A local variable that hides one of these names only loses a line of its report. */
function findModuleNames({ file, resolver }: FileContext): Map<string, RootKind> {
  const kinds = new Map<string, RootKind>();
  for (const statement of children(file.root)) {
    const { node } = statement;
    if (node.type === "ImportDeclaration") {
      const isPackage = !node.source.value.startsWith(".");
      for (const { type, local } of node.specifiers) {
        const isWholeModule = type === "ImportNamespaceSpecifier" || (type === "ImportDefaultSpecifier" && isPackage);
        kinds.set(local.name, isWholeModule ? "module" : "import");
      }
    } else if (node.type === "TSImportEqualsDeclaration") {
      kinds.set(node.id.name, "module");
    } else if (node.type === "VariableDeclaration") {
      for (const [index, { id, init }] of node.declarations.entries()) {
        const isModule = init && isLoadedModule(child(child(statement, "declarations", index), "init"), resolver);
        if (id.type === "Identifier" && isModule) kinds.set(id.name, "module");
      }
    }
  }
  // Enums and namespaces may be declared at any depth, so they are found in the text.
  if (file.isTypeScript) for (const [, name] of file.code.matchAll(ENUM_OR_NAMESPACE)) kinds.set(name!, "module");
  return kinds;
}

/** Whether an expression is named like a class, an enum or a namespace. */
const hasTypeName = ({ node }: Path): boolean =>
  node.type !== "StringLiteral" && /^[A-Z].*[a-z]/.test(lastName(node) ?? "");

/** `a` for `a.b.c`. */
const rootOf = (path: Path): Path => (isMember(path.node) ? rootOf(unwrap(child(path, "object"))) : path);

export class Receivers {
  private moduleNames?: Map<string, RootKind>;

  constructor(private readonly context: FileContext) {}

  /** For `object.method()`. */
  isShownForCall(object: Path): boolean {
    if (object.node.type === "Super" || hasTypeName(object)) return false;
    const root = rootOf(object);
    // `import.meta.env.MODE` is a value, but a bundler may replace `import.meta` and `import.meta.env` as text.
    if (root.node.type === "MetaProperty") return isMember(object.node) && isMember(object.node.object);
    return root.node !== object.node || this.isVariable(root);
  }

  /** For `object.property`. */
  isShownForRead(object: Path): boolean {
    const { file, resolver, react } = this.context;
    // A memo that reads `props.size` would come to depend on all of `props`, and React Compiler 1.0 would then skip
    // the component.
    if (react.placeOf(object)?.isInCallback) return false;
    const root = rootOf(object);
    if (root.node.type === "Super" || root.node.type === "MetaProperty") return false;
    if (isLoadedModule(root, resolver) || hasTypeName(object)) return false;
    const kind = this.kindOf(root);
    // In TypeScript, an import may be a `const enum`.
    return kind === "local" || (kind === "import" && !file.isTypeScript);
  }

  /** For `typeof operand`. A global may not exist, and reading it outside `typeof` would then throw. */
  isShownForTypeof(operand: Path): boolean {
    return operand.node.type !== "MetaProperty" && this.isVariable(operand);
  }

  private isVariable(root: Path): boolean {
    const kind = this.kindOf(root);
    return kind === "local" || kind === "import";
  }

  private kindOf(root: Path): RootKind {
    if (root.node.type !== "Identifier") return "local";
    const { name } = root.node;
    this.moduleNames ??= findModuleNames(this.context);
    return this.moduleNames.get(name) ?? (this.context.scopes.scopeOf(root, name) ? "local" : "global");
  }
}
