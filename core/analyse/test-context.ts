// The `t.assert` of node:test's callbacks.
import type { AssertModule } from "../settings/assert-module.ts";
import { Resolver } from "./resolver.ts";
import type { Scopes } from "../syntax/scopes.ts";
import { child, unwrap, isCall, isMember, lastName, withWrappers, type Path } from "../syntax/tree.ts";
import type { Value } from "./module-uses.ts";

/** What takes a callback with a context, in the module and on a context. */
const RUNNING = /^(test|it|only|skip|todo|before|after|beforeEach|afterEach)$/;

export function testAssertValues(module: AssertModule, scopes: Scopes): Value[] {
  const variables = new Resolver(scopes);

  function isContextParameter({ parent: fn, key, index }: Path): boolean {
    const { parent: call, key: role } = withWrappers(fn!);
    if (key !== "params" || index !== 0 || role !== "arguments" || !isCall(call!.node)) return false;
    const callee = unwrap(child(call!, "callee"));
    const [from, ...steps] = variables.externalNameOf(callee)?.split(".") ?? [];
    if (from === "test") return steps.every((step) => RUNNING.test(step));
    return isMember(callee.node) && RUNNING.test(lastName(callee.node) ?? "") && isContext(child(callee, "object"));
  }

  function isContext(wrapped: Path): boolean {
    const path = unwrap(wrapped);
    const [declared, other] = path.node.type === "Identifier" ? scopes.variableOf(path).writes : [];
    return !!declared && !other && isContextParameter(declared);
  }

  /** `t.assert`, or each read of the variable in `({ assert }) => …` and in `const { assert } = t`. */
  function usesAt({ parent, key }: Path): Path[] {
    if (key === "property") return isContext(child(parent!, "object")) ? [parent!] : [];
    const pattern = parent!.parent;
    if (key !== "key" || pattern?.node.type !== "ObjectPattern") return [];
    const source = pattern.key === "id" ? child(pattern.parent!, "init") : undefined;
    const local = child(parent!, "value");
    const isOfContext = source?.node ? isContext(source) : isContextParameter(pattern);
    const variable = isOfContext && local.node.type === "Identifier" ? scopes.variableOf(local) : undefined;
    return variable?.writes.length === 1 ? variable.reads : [];
  }

  return scopes.occurrences
    .of("assert")
    .flatMap(usesAt)
    .map((path) => ({ path, part: { module, name: "" } }));
}
