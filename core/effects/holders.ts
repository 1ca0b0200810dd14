// Follows a use of a value back through the variable, the member or the function that it came from.
import type { Node } from "@babel/types";
import { contains, isFunction, keyName, type Path } from "../syntax/tree.ts";
import { factsByName, factsOfMethod, ITERATOR_TYPES } from "./builtins.ts";
import { usePassed } from "./callers.ts";
import { applying, givenAt } from "./calls.ts";
import { FRESH, UNKNOWN, useUnseen, type Fact, type Sink, type Use } from "./facts.ts";
import type { Definition } from "./members.ts";
import { changesSomething } from "./names.ts";
import type { Reader } from "./reader.ts";
import { useReplacements } from "./replacements.ts";
import { unwrapValue, isPrimitive } from "../syntax/expressions.ts";
import type { ValueSource } from "../analyse/resolver.ts";

/** What is stored lives as long as its holder, so it is no longer fresh, nor private to the function that made it. */
function storedIn(reader: Reader, holder: Node | undefined, sink: Sink): Sink {
  return (fact) => {
    const { owner } = fact;
    if (!owner || owner === "callee" || (owner !== "fresh" && holder && contains(owner, holder))) sink(fact);
    else if (fact.slot === undefined) sink({ ...fact, owner: holder });
    else {
      useUnseen(fact, sink);
      usePassed(reader, fact, sink);
    }
  };
}

/** Judges a function that has no body by `facts`, those of a name. */
export function judging(facts: () => Fact[], sink: Sink): Sink {
  return (fact) => {
    if (fact.kind !== "unnamed") sink(fact);
    else for (const found of facts()) sink({ ...found, origin: fact.origin });
  };
}

/** `areNamesakes`: they may belong to other objects, so one that is not plainly a function is likely to be data. */
export function useDefinitions(reader: Reader, group: Definition[], use: Use, sink: Sink, areNamesakes = false): void {
  if (group.length === 0) return;
  reader.summaries.follow(group, `${use} ${areNamesakes}`, sink, (add) => {
    const stored = storedIn(reader, undefined, add);
    // `this.onData = null` waits for a function from another file.
    const isEmpty = ({ value }: Definition): boolean => value !== undefined && isPrimitive(unwrapValue(value).node);
    if (!areNamesakes && group.every(isEmpty)) useUnseen({ kind: use }, stored);
    for (const { value, isDecorated } of group) {
      if (areNamesakes && use !== "advance" && !(value && reader.values.mayBeFunction(value))) continue;
      if (isDecorated && use !== "advance") add(UNKNOWN);
      if (value) reader.use(value, use, stored);
      else useUnseen({ kind: use }, stored);
    }
  });
}

/** What is assigned to a method's name on some object may be a function, though this file does not show it. */
function useAssigned(reader: Reader, name: string, use: Use, sink: Sink): void {
  const { anywhere } = reader.members.named(name);
  reader.summaries.follow(anywhere, `assigned ${use}`, sink, (add) => {
    const stored = storedIn(reader, undefined, add);
    for (const { value } of anywhere) {
      if (!value) useUnseen({ kind: use }, stored);
      else if (!reader.values.isData(value)) reader.use(value, use, stored);
    }
  });
}

/** Uses `object.name`, where `object` may be unseen. `count` is how many arguments a call gives it. */
export function useMember(
  reader: Reader,
  object: Path | undefined,
  name: string,
  use: Use,
  sink: Sink,
  count?: number,
): void {
  if (use === "change") return useUnseen({ kind: use }, sink);
  const { own, namesakes, isOpen, isForeign } = reader.values.candidatesFor(object, name);
  const hasBody = !isForeign && reader.members.named(name).hasBody;
  const byName = (): Fact[] => factsOfMethod(name, use, count);
  // The name speaks for a method's first meaning, and not for whatever is put in its place.
  const replaced = judging(() => [UNKNOWN, ...(hasBody || isOpen ? [] : byName())], sink);
  for (const group of own) useDefinitions(reader, group, use, replaced);
  for (const group of namesakes) useDefinitions(reader, group, use, judging(byName, sink), true);
  if (use === "advance") return;
  if (namesakes.length > 0 && (hasBody || own.length > 0)) useAssigned(reader, name, use, replaced);
  if (!name.startsWith("#")) for (const group of own) useReplacements(reader, group, sink);
  if (!isOpen) return;
  // A verb does not outweigh a body that may be the one called.
  for (const fact of byName()) sink(hasBody && fact.kind === "change" && !fact.owner ? UNKNOWN : fact);
}

function useSource(reader: Reader, source: ValueSource, name: string, use: Use, sink: Sink): void {
  switch (source.kind) {
    case "value":
      return reader.use(source.value, use, sink);
    case "parameter":
      return sink({ kind: use, owner: source.of, slot: source.slot, name });
    case "property": {
      const isForeign = source.of !== undefined && reader.resolver.externalNameOf(source.of) !== undefined;
      const isTraced = isForeign || !reader.values.candidatesFor(source.of, source.name).isOpen;
      if (use === "call" && !isTraced) sink(UNKNOWN);
      return useMember(reader, source.of, source.name, use, sink);
    }
    case "rest":
      return use === "call" ? sink(UNKNOWN) : undefined;
    case "import":
      if (source.name && use === "call" && !changesSomething(name))
        return factsByName(source.name, use).forEach((fact) => sink(fact));
      return useUnseen({ kind: use }, sink);
    default:
      return useUnseen({ kind: use }, sink);
  }
}

export function hasIteratorType(reader: Reader, path: Path): boolean {
  return reader.values.typesOf(path).some((type) => type && ITERATOR_TYPES.has(keyName(type.node)!));
}

export function useVariable(reader: Reader, identifier: Path, use: Use, sink: Sink): void {
  const name = keyName(identifier.node)!;
  const variable = reader.scopes.variableOf(identifier);
  reader.summaries.follow(variable, use, sink, (add) => {
    const sources = reader.resolver.sourcesOf(identifier);
    const byName = (): Fact[] => {
      const isForeign = sources.length <= 1 && reader.resolver.externalNameOf(identifier) !== undefined;
      return [...(isForeign ? [] : [UNKNOWN]), ...factsByName(name, use)];
    };
    const stored = storedIn(reader, reader.resolver.ownerOf(identifier), judging(byName, add));
    if (use === "change") stored(FRESH);
    if (!variable.scope || sources.length === 0) useUnseen({ kind: use }, stored);
    for (const source of sources) useSource(reader, source, name, use, stored);
  });
}

/** Uses what a call of `fn` returns. Its locals were made for this call, and its parameters are the arguments. */
export function useResult(reader: Reader, call: Path, fn: Path, use: Use, sink: Sink): void {
  const { node } = fn;
  if (isFunction(node) && node.generator) return sink(use === "change" || use === "advance" ? FRESH : UNKNOWN);
  const apply = applying(reader, givenAt(call), sink);
  const leave: Sink = (fact) => {
    if (fact.owner !== node) sink(fact);
    else if (fact.slot === undefined) sink({ ...fact, owner: "fresh" });
    else apply({ ...fact, owner: "callee" });
  };
  reader.summaries.follow(node, `result ${use}`, leave, (add) => {
    for (const value of reader.values.returnedBy(fn)) reader.use(value, use, add);
  });
}
