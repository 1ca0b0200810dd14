// Follows each assert module forwards from where it is loaded, through variables and properties, to its calls:
//
//     const lib = require("node:assert");     // the module
//     const { equal } = lib.strict;           // its export `strict.equal`
//     equal(a, b);                            // a check
import type { ExportNamedDeclaration, ImportDeclaration, Node } from "@babel/types";
import type { AssertExport, AssertModule } from "../settings/assert-module.ts";
import { isNodeAssert } from "../settings/checks.ts";
import { exportKey } from "../settings/names.ts";
import { isTypeScript } from "../syntax/parse.ts";
import { child, children, isCall, isMember, keyName, withWrappers, type Path } from "../syntax/tree.ts";
import type { FileContext } from "./file-context.ts";
import type { FoundCheck } from "./call-sites.ts";
import { exportedAs, isExportedDeclaration, joinExportName } from "./exports.ts";
import { isInteropArgument } from "./interop.ts";
import type { ModuleLoad } from "./module-loads.ts";

/** An export of an assert module, such as `strict.equal`. The name `""` is the module itself. */
interface ModuleMember {
  module: AssertModule;
  name: string;
  /** True in `(await import("x")).ok(…)`. The callee contains an `await`, so the call cannot be rewritten. */
  isAwaited?: boolean;
}

/** An expression that evaluates to an assert module or one of its exports without an import, such as `console`. */
export interface ModuleValue {
  path: Path;
  member: ModuleMember;
}

/** A variable that holds an assert module or one of its exports. */
export interface ModuleBinding {
  /** The specifier, declarator, property or statement that declares it. */
  declaration: Path;
  name: string;
  /** Whether it holds a check or `DEBUG`, or an object that contains one. */
  containsCheck: boolean;
  reads: Path[];
  /** Whether the file needs it only for checks, so that it can be removed together with them. */
  isOnlyForChecks: boolean;
}

/** A place where checks cannot be followed, and so are not transformed. */
export interface UnfollowedUse {
  path: Path;
  /**
   * - `assigned`: a variable that holds the check is assigned after its declaration.
   * - `awaited`: the check comes from an `import()`, and not through a variable that holds the awaited module.
   * - `script`: the file may be a classic script.
   * - `instance`: an instance of Node's `Assert` class is created.
   * - `unresolved`: the import may or may not resolve to a file that re-exports assertsite. `name` is the specifier.
   * - `shadowed`: a file that re-exports assertsite defines its own function under the built-in name `name`.
   */
  reason: "assigned" | "awaited" | "script" | "instance" | "unresolved" | "shadowed";
  name?: string;
}

/** Everything that a file does with its assert modules. */
export interface ModuleUses {
  /** In source order. */
  calls: FoundCheck[];
  /** The reads of `DEBUG`. */
  debugFlags: Path[];
  /** An alias comes before the binding that it is made from. */
  bindings: ModuleBinding[];
  /** Where assertsite's export `name` is re-exported under the name `as`. An empty `name` means all its exports. */
  reexports: { path: Path; name: string; as: string }[];
  /** Each check that other modules can import from this file, under the name `as`. */
  exportedChecks: { as: string; check: AssertExport }[];
  unfollowed: UnfollowedUse[];
}

export const inSourceOrder = (checks: FoundCheck[]): FoundCheck[] =>
  checks.toSorted((a, b) => a.path.node.start! - b.path.node.start!);

const propertyOf = (member: ModuleMember, key: string): ModuleMember => ({
  ...member,
  name: joinExportName(member.name, key),
});

/** The `Assert` class of Node 24.6, whose instances have the checks as methods. */
const isAssertClass = ({ module, name }: ModuleMember): boolean =>
  isNodeAssert(module.key) && /^(strict\.)?Assert$/.test(name);

const WRITES_LEFT_CHILD = new Set(["AssignmentExpression", "AssignmentPattern", "ForInStatement", "ForOfStatement"]);
const WRITES_EVERY_CHILD = new Set(["UpdateExpression", "RestElement", "ArrayPattern"]);

/** The parents under which `DEBUG` cannot be replaced by `true` or `false`, as in `export { DEBUG }`. */
const REQUIRES_IDENTIFIER = new Set(["ExportSpecifier", "TSQualifiedName", "TSImportEqualsDeclaration"]);

/** Whether an expression is assigned to, updated or deleted. */
export function isWrittenTo({ parent, key }: Path): boolean {
  const { node } = parent!;
  if (node.type === "ObjectProperty") return key === "value" && parent!.parent!.node.type === "ObjectPattern";
  if (node.type === "UnaryExpression") return node.operator === "delete";
  return WRITES_LEFT_CHILD.has(node.type) ? key === "left" : WRITES_EVERY_CHILD.has(node.type);
}

function isInsideWith({ parent, key }: Path): boolean {
  return parent !== undefined && ((parent.node.type === "WithStatement" && key === "body") || isInsideWith(parent));
}

/** Whether an import or export is marked `type`. */
function isTypeImportOrExport({ node }: Path): boolean {
  const { importKind, exportKind } = node as { importKind?: string; exportKind?: string };
  return (importKind ?? exportKind)?.startsWith("type") ?? false;
}

/** The export that a specifier takes from its module. A default or namespace specifier takes the whole module. */
function importedName(specifier: Node): string | undefined {
  if (specifier.type === "ImportSpecifier") return keyName(specifier.imported);
  return specifier.type === "ExportSpecifier" ? keyName(specifier.local) : undefined;
}

export function findUses(loads: ModuleLoad[], context: FileContext, values: ModuleValue[] = []): ModuleUses {
  const collector = new UseCollector(context);
  for (const load of loads) collector.followLoad(load);
  for (const { path, member } of values) collector.followExpression(path, member);
  return { ...collector.uses, calls: inSourceOrder(collector.uses.calls) };
}

/** Each `follow…` method that returns a boolean tells whether the value is used only for checks. */
class UseCollector {
  readonly uses: ModuleUses = {
    calls: [],
    debugFlags: [],
    bindings: [],
    reexports: [],
    exportedChecks: [],
    unfollowed: [],
  };

  constructor(private readonly context: FileContext) {}

  followLoad({ path, module }: ModuleLoad): void {
    if (isTypeImportOrExport(path)) return;
    const wholeModule: ModuleMember = { module: module!, name: "" };
    switch (path.node.type) {
      case "TSImportEqualsDeclaration":
        this.followTarget(child(path, "id"), path, wholeModule);
        break;
      case "ExportAllDeclaration":
        this.recordExport(path, wholeModule, "");
        break;
      case "ImportDeclaration":
      case "ExportNamedDeclaration":
        this.followSpecifiers(path as Path<ImportDeclaration | ExportNamedDeclaration>, wholeModule);
        break;
      default:
        this.followExpression(path, { ...wholeModule, isAwaited: path.node.type === "AwaitExpression" });
    }
  }

  /** Follows an expression that evaluates to `member`, according to what its parent does with it. */
  followExpression(expression: Path, member: ModuleMember): boolean {
    const path = withWrappers(expression);
    const parent = path.parent!;
    const { node } = parent;
    const exported = member.module.find(member.name);

    if (exported === "DEBUG" && !REQUIRES_IDENTIFIER.has(node.type)) {
      if (isWrittenTo(path) || member.isAwaited || expression.node.type === "JSXIdentifier") return false;
      member.module.recordUse(member.name);
      this.uses.debugFlags.push(expression);
      return true;
    }
    if (isCall(node) && path.key === "callee" && typeof exported === "object") {
      member.module.recordUse(member.name);
      if (member.isAwaited) this.uses.unfollowed.push({ path, reason: "awaited" });
      else this.uses.calls.push({ path: parent, check: exported });
      return !member.isAwaited;
    }
    if (isInteropArgument(path)) return this.followExpression(parent, member);
    if (isMember(node) && path.key === "object") {
      const key = keyName(node.property, node.computed);
      return key !== undefined && this.followExpression(parent, propertyOf(member, key));
    }
    if (node.type === "TSQualifiedName") return this.followExpression(parent, propertyOf(member, node.right.name));
    // Compilers write `(0, lib.assert)(…)` to call a function without a `this`.
    if (node.type === "SequenceExpression" && node.expressions.length === 2 && path.index === 1) {
      return node.expressions[0]!.type === "NumericLiteral" && this.followExpression(parent, member);
    }
    if (node.type === "VariableDeclarator" || node.type === "TSImportEqualsDeclaration") {
      return this.followTarget(child(parent, "id"), parent, { ...member, isAwaited: false });
    }
    this.recordEscape(path, member);
    return false;
  }

  private followSpecifiers(
    statement: Path<ImportDeclaration | ExportNamedDeclaration>,
    wholeModule: ModuleMember,
  ): void {
    for (const index of statement.node.specifiers.keys()) {
      const specifier = child(statement, "specifiers", index);
      const name = importedName(specifier.node);
      const member = name === undefined ? wholeModule : propertyOf(wholeModule, name);
      if (statement.node.type === "ImportDeclaration") {
        this.followTarget(child(specifier, "local"), specifier, member);
      } else if (!isTypeImportOrExport(specifier)) {
        this.recordExport(specifier, member, exportKey(keyName(child(specifier, "exported").node)!));
      }
    }
  }

  /** Follows a variable or a pattern that `declaration` initialises with `member`. */
  private followTarget(target: Path, declaration: Path, member: ModuleMember): boolean {
    if (target.node.type === "Identifier") return this.followVariable(target, target.node.name, declaration, member);
    if (target.node.type !== "ObjectPattern") return false;
    const results = children(target).map((property) => {
      const key = property.node.type === "ObjectProperty" && keyName(property.node.key, property.node.computed);
      return typeof key === "string" && this.followTarget(child(property, "value"), property, propertyOf(member, key));
    });
    return results.every(Boolean);
  }

  private followVariable(identifier: Path, name: string, declaration: Path, member: ModuleMember): boolean {
    const { file, scopes } = this.context;
    const { reads, writes } = scopes.variableOf(identifier);
    const containsCheck = member.module.containsCheck(member.name);
    if (writes.length > 1) {
      if (containsCheck) this.uses.unfollowed.push({ path: identifier, reason: "assigned" });
      return false;
    }
    const areAllReadsChecks = (containsCheck || isAssertClass(member)) && this.followReads(reads, member);
    if (isExportedDeclaration(declaration)) {
      this.recordExport(identifier, member, name);
      return false;
    }
    // In TypeScript, a class that seems unused may be a type that `emitDecoratorMetadata` turns into a value.
    const mayBeDecoratorMetadata = !containsCheck && reads.length === 0 && isTypeScript(file.name);
    const isOnlyForChecks =
      areAllReadsChecks || (member.module.isPure && !mayBeDecoratorMetadata) || isTypeImportOrExport(declaration);
    this.uses.bindings.push({ declaration, name, containsCheck, reads, isOnlyForChecks });
    return isOnlyForChecks;
  }

  private followReads(reads: Path[], member: ModuleMember): boolean {
    // Inside `with (object)`, the name may be a property of the object.
    const results = reads.map((read) => !isInsideWith(read) && this.followExpression(read, member));
    return results.every(Boolean);
  }

  /** Records a use that is followed no further, if it is an export or deserves a warning. */
  private recordEscape(path: Path, member: ModuleMember): void {
    const parent = path.parent!;
    const { node } = parent;
    const exportName = exportedAs(path, this.context.scopes);
    if (exportName !== undefined) {
      this.recordExport(path, member, exportName);
    } else if (node.type === "NewExpression" && isAssertClass(member)) {
      this.uses.unfollowed.push({ path: parent, reason: "instance" });
    } else if (node.type === "AssignmentExpression" && path.key === "right" && !isMember(node.left)) {
      const containsCheck = member.module.containsCheck(member.name);
      if (containsCheck) this.uses.unfollowed.push({ path: child(parent, "left"), reason: "assigned" });
    }
  }

  private recordExport(path: Path, { module, name }: ModuleMember, as: string): void {
    const exported = module.find(name);
    const isBuiltIn = name === "" || exported === "DEBUG" || exported?.family === "built-in";
    if (module.exportsBuiltIns && isBuiltIn) this.uses.reexports.push({ path, name, as });
    for (const checkName of module.namesUnder(name)) {
      // `export *` leaves out the default export.
      if (checkName === "" && path.node.type === "ExportAllDeclaration") continue;
      module.recordUse(checkName);
      const suffix = checkName.slice(name.length).replace(/^\./, "");
      this.uses.exportedChecks.push({ as: suffix ? joinExportName(as, suffix) : as, check: module.find(checkName)! });
    }
  }
}
