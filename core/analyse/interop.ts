// Compilers turn `import assert from "assert"` into `var assert_1 = __importDefault(require("assert"))`.
// Such a helper only adds or takes away a `default`, which does not count in the name of an export.
import { child, unwrap, isCall, isMember, keyName, type Path } from "../syntax/tree.ts";

const HELPERS = new Set([
  // TypeScript
  "__importDefault",
  "__importStar",
  // Babel
  "_interopRequireDefault",
  "_interopRequireWildcard",
  // esbuild
  "__toESM",
  // SWC
  "_interop_require_default",
  "_interop_require_wildcard",
  // Rollup
  "_interopDefault",
  "_interopDefaultCompat",
  "_interopDefaultLegacy",
  "_interopNamespace",
  "_interopNamespaceCompat",
  "_interopNamespaceDefault",
]);

/** The name in `helper`, `tslib_1.helper` or `(0, tslib_1.helper)`. SWC's shared helpers are called as `helper._`. */
function nameOf(callee: Path): string | undefined {
  const path = unwrap(callee);
  const { node } = path;
  if (node.type === "SequenceExpression") {
    const isDetached = node.expressions.length === 2 && node.expressions[0]!.type === "NumericLiteral";
    return isDetached ? nameOf(child(path, "expressions", 1)) : undefined;
  }
  if (!isMember(node)) return keyName(node);
  if (node.object.type !== "Identifier") return undefined;
  const key = keyName(node.property, node.computed);
  return key === "_" ? node.object.name : key;
}

/** The helper that `path` is the first argument of, without the number that a compiler adds to a name that is taken. */
function helperAround({ parent, key, index }: Path): string | undefined {
  if (!isCall(parent!.node) || key !== "arguments" || index !== 0) return undefined;
  if (parent!.node.arguments.slice(1).some(({ type }) => !type.endsWith("Literal") && type !== "Identifier")) {
    return undefined;
  }
  return nameOf(child(parent!, "callee"))?.replace(/\$?\d+$/, "");
}

/** Whether `path` is the module that an interop helper is given. */
export const isInterop = (path: Path): boolean => HELPERS.has(helperAround(path) ?? "");
