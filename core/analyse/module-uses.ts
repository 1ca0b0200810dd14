import { isNodeAssert, type CheckDefinition } from "../settings/checks.ts";
import type { AssertModule } from "../settings/assert-module.ts";
import { exportKey } from "../settings/names.ts";
import { isTypeScript } from "../syntax/parse.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, children, isCall, isMember, keyName, withWrappers, type Path } from "../syntax/tree.ts";
import type { FoundCheck } from "./call-sites.ts";
import { joinExportName, exportedAs, isExportedDeclaration } from "./exports.ts";
import { isInterop } from "./interop.ts";
import type { Origin } from "./module-loads.ts";

/** A module, or a part of one such as `strict.equal`. */
interface Part {
  module: AssertModule;
  name: string;
  /** Reached through an `await` in this very expression, which ties the expression to its function. */
  isAwaited?: boolean;
}

/** An expression whose value is a part of a module, though it is no import. */
export interface Value {
  path: Path;
  part: Part;
}

/** A variable that holds an assert module or a part of one. */
export interface ModuleBinding {
  /** The specifier, declarator, property or statement that declares it. */
  declaration: Path;
  name: string;
  /** Whether it holds a check or `DEBUG`, or leads to one. */
  isRelevant: boolean;
  reads: Path[];
  /** Whether the file wants nothing from it but checks, so that it can go when they do. */
  isOnlyForChecks: boolean;
}

/** All that a file does with its assert modules. */
export interface ModuleUses {
  calls: FoundCheck[];
  /** Reads of `DEBUG`. */
  debugFlags: Path[];
  /** An alias stands before the binding that it is made from. */
  bindings: ModuleBinding[];
  /** Where one of assertsite's exports, or with `name` empty all of them, is handed on under the name `as`. */
  reexports: { path: Path; name: string; as: string }[];
  /** Each check that other modules can import from this one, by the name that it has there. */
  exportedChecks: { as: string; check: CheckDefinition | "DEBUG" }[];
  /**
   * Checks that cannot be followed, each with the reason. `name` is the specifier that is `unresolved`,
   * or the `foreign` export: one that a listed barrel makes itself under a name of ours.
   */
  unfollowed: {
    path: Path;
    reason: "assigned" | "awaited" | "script" | "instance" | "unresolved" | "foreign";
    name?: string;
  }[];
}

const step = (part: Part, key: string): Part => ({ ...part, name: joinExportName(part.name, key) });

const leadsToCheck = ({ module, name }: Part): boolean => module.leadsToCheck(name);

/** The `Assert` class of Node 24.6, whose instances have the checks as methods. */
const isAssertClass = ({ module, name }: Part): boolean => isNodeAssert(module.key) && /^(strict\.)?Assert$/.test(name);

const WRITES_LEFT = new Set(["AssignmentExpression", "AssignmentPattern", "ForInStatement", "ForOfStatement"]);
const WRITES_ALL = new Set(["UpdateExpression", "RestElement", "ArrayPattern"]);

/** Where a name must stay a name, and cannot give way to its value. */
const NEEDS_NAME = new Set(["ExportSpecifier", "TSQualifiedName", "TSImportEqualsDeclaration"]);

export function isWrittenTo({ parent, key }: Path): boolean {
  const { node } = parent!;
  if (node.type === "ObjectProperty") return key === "value" && parent!.parent!.node.type === "ObjectPattern";
  if (node.type === "UnaryExpression") return node.operator === "delete";
  return WRITES_LEFT.has(node.type) ? key === "left" : WRITES_ALL.has(node.type);
}

function isInsideWith({ parent, key }: Path): boolean {
  return parent !== undefined && ((parent.node.type === "WithStatement" && key === "body") || isInsideWith(parent));
}

/** Follows each assert module from where it is loaded, through variables and properties, to its calls. */
export function findUses(origins: Origin[], file: SourceFile, scopes: Scopes, values: Value[] = []): ModuleUses {
  const uses: ModuleUses = {
    calls: [],
    debugFlags: [],
    bindings: [],
    reexports: [],
    exportedChecks: [],
    unfollowed: [],
  };

  function noteExport(path: Path, { module, name }: Part, as: string): void {
    const found = module.find(name);
    const isOurs = name === "" || found === "DEBUG" || (found !== undefined && found.family === "built-in");
    if (module.exportsBuiltIns && isOurs) uses.reexports.push({ path, name, as });
    for (const key of module.namesUnder(name)) {
      if (key === "" && path.node.type === "ExportAllDeclaration") continue;
      module.recordUse(key);
      const rest = key.slice(name.length).replace(/^\./, "");
      uses.exportedChecks.push({ as: rest ? joinExportName(as, rest) : as, check: module.find(key)! });
    }
  }

  /** Returns whether the expression is used for checks alone. */
  function follow(expression: Path, part: Part): boolean {
    const path = withWrappers(expression);
    const parent = path.parent!;
    const { node } = parent;
    const found = part.module.find(part.name);

    if (found === "DEBUG" && !NEEDS_NAME.has(node.type)) {
      if (isWrittenTo(path) || part.isAwaited || expression.node.type === "JSXIdentifier") return false;
      part.module.recordUse(part.name);
      uses.debugFlags.push(expression);
      return true;
    }
    if (isCall(node) && path.key === "callee" && typeof found === "object") {
      part.module.recordUse(part.name);
      if (part.isAwaited) uses.unfollowed.push({ path, reason: "awaited" });
      else uses.calls.push({ path: parent, check: found });
      return !part.isAwaited;
    }
    if (isAssertClass(part) && node.type === "NewExpression")
      uses.unfollowed.push({ path: parent, reason: "instance" });
    if (isInterop(path)) return follow(parent, part);
    if (isMember(node) && path.key === "object") {
      const key = keyName(node.property, node.computed);
      return key !== undefined && follow(parent, step(part, key));
    }
    if (node.type === "TSQualifiedName") return follow(parent, step(part, node.right.name));
    // Compilers write `(0, ns.assert)(…)` to call without a `this`.
    if (node.type === "SequenceExpression" && node.expressions.length === 2 && path.index === 1) {
      return node.expressions[0]!.type === "NumericLiteral" && follow(parent, part);
    }
    if (node.type === "VariableDeclarator" || node.type === "TSImportEqualsDeclaration") {
      return bind(child(parent, "id"), parent, { ...part, isAwaited: false });
    }
    const as = exportedAs(path, scopes);
    if (as !== undefined) noteExport(path, part, as);
    else if (node.type === "AssignmentExpression" && path.key === "right" && leadsToCheck(part)) {
      if (!isMember(node.left)) uses.unfollowed.push({ path: child(parent, "left"), reason: "assigned" });
    }
    return false;
  }

  function bindProperties(pattern: Path, part: Part): boolean {
    const results = children(pattern).map((property) => {
      const key = property.node.type === "ObjectProperty" && keyName(property.node.key, property.node.computed);
      return typeof key === "string" && bind(child(property, "value"), property, step(part, key));
    });
    return results.every(Boolean);
  }

  function bind(target: Path, declaration: Path, part: Part): boolean {
    if (target.node.type === "ObjectPattern") return bindProperties(target, part);
    if (target.node.type !== "Identifier") return false;
    const { reads, writes } = scopes.variableOf(target);
    const isRelevant = leadsToCheck(part);
    if (writes.length > 1) {
      if (isRelevant) uses.unfollowed.push({ path: target, reason: "assigned" });
      return false;
    }
    // Inside `with`, the name may be a property of the object.
    const results =
      isRelevant || isAssertClass(part) ? reads.map((read) => !isInsideWith(read) && follow(read, part)) : [false];
    if (isExportedDeclaration(declaration)) {
      noteExport(target, part, target.node.name);
      return false;
    }
    // In TypeScript, a class that seems unused may be a type that `emitDecoratorMetadata` turns into a value.
    const isSpare = part.module.isPure && (isRelevant || reads.length > 0 || !isTypeScript(file.name));
    const isForChecks = isSpare || results.every(Boolean) || isErased(declaration);
    uses.bindings.push({ declaration, name: target.node.name, isRelevant, reads, isOnlyForChecks: isForChecks });
    return isForChecks;
  }

  for (const { path, module } of origins) {
    const whole: Part = { module: module!, name: "" };
    const { node } = path;
    if (isErased(path)) continue;
    if (node.type === "TSImportEqualsDeclaration") bind(child(path, "id"), path, whole);
    else if (node.type === "ExportAllDeclaration") noteExport(path, whole, "");
    else if (node.type === "ImportDeclaration" || node.type === "ExportNamedDeclaration") {
      node.specifiers.forEach((specifier, index) => {
        const at = child(path, "specifiers", index);
        const name =
          specifier.type === "ImportSpecifier"
            ? specifier.imported
            : specifier.type === "ExportSpecifier" && specifier.local;
        const part = name ? step(whole, keyName(name)!) : whole;
        if (node.type === "ImportDeclaration") bind(child(at, "local"), at, part);
        else if (!isErased(at)) noteExport(at, part, exportKey(keyName(child(at, "exported").node)!));
      });
    } else follow(path, { ...whole, isAwaited: node.type === "AwaitExpression" });
  }
  for (const { path, part } of values) follow(path, part);
  uses.calls.sort((a, b) => a.path.node.start! - b.path.node.start!);
  return uses;
}

/** Whether an import or export is marked `type`. */
function isErased({ node }: Path): boolean {
  const { importKind, exportKind } = node as { importKind?: string; exportKind?: string };
  return (importKind ?? exportKind)?.startsWith("type") ?? false;
}
