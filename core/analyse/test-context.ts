// Finds the `assert` property of the context that node:test passes to its callbacks:
//
//     test("adds", (t) => t.assert.equal(add(1, 2), 3));
import type { AssertModule } from "../settings/assert-module.ts";
import { child, isCall, isMember, lastName, unwrap, withWrappers, type Path } from "../syntax/tree.ts";
import type { FileContext } from "./file-context.ts";
import type { ModuleValue } from "./module-uses.ts";
import { soleWriteOf } from "./resolver.ts";

/** The functions of node:test, and the methods of a context, whose callback receives a context. */
const PASSES_CONTEXT = new Set(["test", "it", "only", "skip", "todo", "before", "after", "beforeEach", "afterEach"]);

export function testContextValues(module: AssertModule, { scopes, resolver }: FileContext): ModuleValue[] {
  function isContextParameter({ parent: callback, key, index }: Path): boolean {
    const { parent: call, key: callbackKey } = withWrappers(callback!);
    if (key !== "params" || index !== 0 || callbackKey !== "arguments" || !isCall(call!.node)) return false;
    const callee = unwrap(child(call!, "callee"));
    const [moduleName, ...properties] = resolver.externalNameOf(callee)?.split(".") ?? [];
    if (moduleName === "test") return properties.every((property) => PASSES_CONTEXT.has(property));
    // A subtest, as in `t.test("inner", (inner) => …)`.
    return (
      isMember(callee.node) && PASSES_CONTEXT.has(lastName(callee.node) ?? "") && isContext(child(callee, "object"))
    );
  }

  function isContext(wrapped: Path): boolean {
    const path = unwrap(wrapped);
    const declared = path.node.type === "Identifier" ? soleWriteOf(scopes.variableOf(path)) : undefined;
    return declared !== undefined && isContextParameter(declared);
  }

  /** Each read of the variable in `({ assert }) => …` and in `const { assert } = t`. */
  function readsOfDestructured(property: Path): Path[] {
    const pattern = property.parent;
    if (pattern?.node.type !== "ObjectPattern") return [];
    const initialiser = pattern.key === "id" ? child(pattern.parent!, "init") : undefined;
    const isFromContext = initialiser?.node ? isContext(initialiser) : isContextParameter(pattern);
    const local = child(property, "value");
    if (!isFromContext || local.node.type !== "Identifier") return [];
    const variable = scopes.variableOf(local);
    return soleWriteOf(variable) ? variable.reads : [];
  }

  /** The expressions that evaluate to a context's `assert`, for one place where the word `assert` appears. */
  function expressionsAt({ parent, key }: Path): Path[] {
    if (key === "property") return isContext(child(parent!, "object")) ? [parent!] : [];
    return key === "key" ? readsOfDestructured(parent!) : [];
  }

  return scopes.occurrences
    .of("assert")
    .flatMap(expressionsAt)
    .map((path) => ({ path, member: { module, name: "" } }));
}
