// Recognises the helpers that compilers put around a `require`. For example, TypeScript turns
// `import assert from "assert"` into `var assert_1 = __importDefault(require("assert"))`.
// Such a helper only adds or removes a `default`, which is not part of an export's name, so it can be looked through.
import { child, unwrap, isCall, isMember, keyName, type Path } from "../syntax/tree.ts";

const INTEROP_HELPERS = new Set([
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
function calleeName(callee: Path): string | undefined {
  const path = unwrap(callee);
  const { node } = path;
  if (node.type === "SequenceExpression") {
    const isCallWithoutThis = node.expressions.length === 2 && node.expressions[0]!.type === "NumericLiteral";
    return isCallWithoutThis ? calleeName(child(path, "expressions", 1)) : undefined;
  }
  if (!isMember(node)) return keyName(node);
  if (node.object.type !== "Identifier") return undefined;
  const key = keyName(node.property, node.computed);
  return key === "_" ? node.object.name : key;
}

/**
 * The name of the function that `path` is the first argument of, if the other arguments are only names and literals.
 * A compiler adds a number to a name that is already taken, as in `__toESM2`. That number is removed.
 */
function calleeNameAround({ parent, key, index }: Path): string | undefined {
  if (!isCall(parent!.node) || key !== "arguments" || index !== 0) return undefined;
  if (parent!.node.arguments.slice(1).some(({ type }) => !type.endsWith("Literal") && type !== "Identifier")) {
    return undefined;
  }
  return calleeName(child(parent!, "callee"))?.replace(/\$?\d+$/, "");
}

/** Whether `path` is the module that is passed to an interop helper. */
export const isInteropArgument = (path: Path): boolean => INTEROP_HELPERS.has(calleeNameAround(path) ?? "");
