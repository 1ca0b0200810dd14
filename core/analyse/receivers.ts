// Which objects of a property chain can be recorded. Some are not worth showing, and some exist only while the
// chain is whole: a bundler replaces `process.env.MODE`, and TypeScript inlines `Kind.Leaf`.
import type { Resolver } from "./resolver.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, children, unwrap, isCall, isMember, lastName, type Path } from "../syntax/tree.ts";
import { placeInReact } from "./react.ts";

/** `module`: a whole module, or a name that only TypeScript knows. `import`: one of a module's exports. */
type Source = "module" | "import";

/** `require("x")`, also inside a compiler's helper such as `__importDefault(…)`. */
function isRequired(path: Path, variables: Resolver): boolean {
  if (variables.moduleLoadedBy(path) !== undefined) return true;
  return isCall(path.node) && path.node.arguments.length > 0 && isRequired(child(path, "arguments", 0), variables);
}

function sourcesIn(file: SourceFile, variables: Resolver): Map<string, Source> {
  const sources = new Map<string, Source>();
  for (const statement of children(file.root)) {
    const { node } = statement;
    if (node.type === "ImportDeclaration") {
      const isPackage = !node.source.value.startsWith(".");
      for (const { type, local } of node.specifiers) {
        const isWhole = type === "ImportNamespaceSpecifier" || (type === "ImportDefaultSpecifier" && isPackage);
        sources.set(local.name, isWhole ? "module" : "import");
      }
    } else if (node.type === "TSImportEqualsDeclaration") sources.set(node.id.name, "module");
    else if (node.type === "VariableDeclaration") {
      node.declarations.forEach(({ id, init }, index) => {
        const isModule = init && isRequired(child(child(statement, "declarations", index), "init"), variables);
        if (id.type === "Identifier" && isModule) sources.set(id.name, "module");
      });
    }
  }
  // These may stand at any depth, and a name too many does no harm.
  const declared = file.isTypeScript ? file.code.matchAll(/\b(?:enum|namespace|module)\s+([\p{IDC}$]+)/gu) : [];
  for (const [, name] of declared) sources.set(name!, "module");
  return sources;
}

export class Receivers {
  private sources?: Map<string, Source>;

  constructor(
    private readonly file: SourceFile,
    private readonly scopes: Scopes,
    private readonly variables: Resolver,
  ) {}

  /** For `object.method()`. */
  isShownForCall(object: Path): boolean {
    if (object.node.type === "Super" || this.isType(object)) return false;
    const root = this.rootOf(object);
    if (root.node.type === "MetaProperty") return isMember(object.node) && isMember(object.node.object);
    const source = this.sourceOf(root);
    return root.node !== object.node || source === undefined || source === "import";
  }

  /** For `object.property`. */
  isShownForRead(object: Path): boolean {
    // A memo that read `props.size` would come to depend on `props`, and React Compiler would skip the component.
    if (placeInReact(object, this.file)?.isInCallback) return false;
    const root = this.rootOf(object);
    if (
      root.node.type === "Super" ||
      root.node.type === "MetaProperty" ||
      isRequired(root, this.variables) ||
      this.isType(object)
    )
      return false;
    const source = this.sourceOf(root);
    return source === undefined || (source === "import" && !this.file.isTypeScript);
  }

  /** For `typeof operand`, which may be a name that does not exist. */
  isShownForTypeof(operand: Path): boolean {
    if (operand.node.type !== "Identifier") return operand.node.type !== "MetaProperty";
    const source = this.sourceOf(operand);
    return source === undefined || source === "import";
  }

  /** A class, an enum or a namespace, by its name. */
  private isType({ node }: Path): boolean {
    return node.type !== "StringLiteral" && /^[A-Z].*[a-z]/.test(lastName(node) ?? "");
  }

  private rootOf(path: Path): Path {
    return isMember(path.node) ? this.rootOf(unwrap(child(path, "object"))) : path;
  }

  private sourceOf(root: Path): Source | "global" | undefined {
    if (root.node.type !== "Identifier") return undefined;
    const { name } = root.node;
    const source = (this.sources ??= sourcesIn(this.file, this.variables)).get(name);
    return source ?? (this.scopes.scopeOf(root, name) ? undefined : "global");
  }
}
