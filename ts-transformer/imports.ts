// Removes names from an import declaration.
import type TS from "typescript";
import type { TypeScript } from "./build.ts";

/** This method is internal to TypeScript, but exists in every version from 4.9 to 6.0. */
interface ContextWithResolver {
  getEmitResolver(): { isReferencedAliasDeclaration(node: TS.Node): boolean };
}

/**
 * Returns the import without the removed names, or nothing if the whole import can go. TypeScript 6.0 drops types and
 * const enums only from an import that no transformer has changed, so this function has to drop them too.
 */
export function pruneImport(
  ts: TypeScript,
  context: TS.TransformationContext,
  declaration: TS.ImportDeclaration,
  file: TS.SourceFile,
  isRemoved: (node: TS.Node) => boolean,
): TS.ImportDeclaration | undefined {
  const { factory } = context;
  const clause = declaration.importClause!;
  const dropsUnusedImports =
    !context.getCompilerOptions().verbatimModuleSyntax && !(file.flags & ts.NodeFlags.JavaScriptFile);
  const isKept = (node: TS.Node, alias = node): boolean =>
    !isRemoved(node) &&
    (!dropsUnusedImports ||
      (context as unknown as ContextWithResolver).getEmitResolver().isReferencedAliasDeclaration(alias));

  const name = clause.name && isKept(clause.name, clause) ? clause.name : undefined;
  let bindings = clause.namedBindings;
  if (bindings && ts.isNamedImports(bindings)) {
    const elements = bindings.elements.filter((element) => isKept(element) && !element.isTypeOnly);
    bindings =
      elements.length > 0 || (!name && !dropsUnusedImports)
        ? factory.updateNamedImports(bindings, elements)
        : undefined;
  } else if (bindings && !isKept(bindings)) bindings = undefined;
  if (!name && !bindings) return undefined;

  const pruned = factory.updateImportClause(clause, false, name, bindings);
  return factory.updateImportDeclaration(
    declaration,
    declaration.modifiers,
    pruned,
    declaration.moduleSpecifier,
    declaration.attributes,
  );
}
