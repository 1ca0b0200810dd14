import type TS from "typescript";
import type { TypeScript } from "./build.ts";

/** Not in TypeScript's declarations, but there in every version that has transformers. */
interface WithResolver {
  getEmitResolver(): { isReferencedAliasDeclaration(node: TS.Node): boolean };
}

/**
 * An import without some of its names. TypeScript drops types and const enums only from an import that is as
 * it was parsed, so here they have to be dropped by the same test.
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
  const elides = !context.getCompilerOptions().verbatimModuleSyntax && !(file.flags & ts.NodeFlags.JavaScriptFile);
  const stays = (node: TS.Node, alias = node): boolean =>
    !isRemoved(node) &&
    (!elides || (context as unknown as WithResolver).getEmitResolver().isReferencedAliasDeclaration(alias));

  const name = clause.name && stays(clause.name, clause) ? clause.name : undefined;
  let bindings = clause.namedBindings;
  if (bindings && ts.isNamedImports(bindings)) {
    const elements = bindings.elements.filter((element) => stays(element) && !element.isTypeOnly);
    bindings = elements.length > 0 || (!name && !elides) ? factory.updateNamedImports(bindings, elements) : undefined;
  } else if (bindings && !stays(bindings)) bindings = undefined;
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
