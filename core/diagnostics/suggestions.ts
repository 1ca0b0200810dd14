// Works out the edits that an editor can offer for a warning. A build never asks for them: only `checkFile` does.
//
// These are suggestions and not automatic fixes, because only the author knows which of them is right.
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { insertKeepComment, replacementFor } from "../queries/audit-fix.ts";
import { insertAt, renameCalls, type TextEdit } from "../queries/rename-calls.ts";
import { child, descendantsOf, type Path } from "../syntax/tree.ts";
import { assertOnlyValue, possibleSideEffect, sideEffect, SUGGESTION_TITLES } from "./catalogue/source.ts";
import { importDebugFlag } from "./import-debug-flag.ts";
import type { SourcePosition, Warning } from "./problems.ts";

/** One way to end a warning. */
export interface Suggestion {
  /** What the editor shows in its menu. */
  title: string;
  /** They do not overlap, and their offsets are those of the whole file. */
  edits: TextEdit[];
}

/** Returns a function that gives the suggestions for a warning about this file. Most kinds of warning have none. */
export function createSuggester(analysis: Analysis): (warning: Warning) => Suggestion[] {
  const { file, calls } = analysis;
  let declarators: Path[] | undefined;

  return (warning) => {
    const startsAtWarning = ({ node }: Path): boolean => isSamePosition(file.positionOf(node), warning);
    switch (warning.code) {
      case sideEffect.description.code:
      case possibleSideEffect.description.code: {
        // An `x!` may start at the same place as a call, but is never the subject of these warnings.
        const call = calls.find(({ path, callee }) => callee && startsAtWarning(path))!;
        return suggestionsForEffect(call, analysis);
      }
      case assertOnlyValue.description.code: {
        declarators ??= descendantsOf(file.root).filter(({ node }) => node.type === "VariableDeclarator");
        // The warning starts at the `const` if that declares only one variable.
        const declarator = declarators.find((path) => startsAtWarning(path) || startsAtWarning(path.parent!))!;
        return computeOnlyInDebug(child(declarator, "init"), analysis);
      }
      default:
        return [];
    }
  };
}

const isSamePosition = (a: SourcePosition, b: SourcePosition): boolean => a.line === b.line && a.column === b.column;

/** One suggestion for each thing that the author may mean: the code must run, the check must throw, or neither. */
function suggestionsForEffect(call: CallSite, analysis: Analysis): Suggestion[] {
  const { file, calls } = analysis;
  const isAloneOnLine = calls.every((other) => other === call || other.site.line !== call.site.line);
  const keep = { title: SUGGESTION_TITLES.keep, edits: [insertKeepComment(call, file.text, isAloneOnLine)] };
  const pure = { title: SUGGESTION_TITLES.pure, edits: [insertAt(call.path.node.start!, "/* @__PURE__ */ ")] };
  const verify = renameCall(call, replacementFor(call, "work"), analysis);
  const invariant = renameCall(call, replacementFor(call, "throw"), analysis);
  return [...(verify ? [verify] : []), invariant ?? keep, pure];
}

/** Only an `assert` that is imported directly from assertsite can be renamed. */
function renameCall(
  call: CallSite,
  newCheck: "verify" | "invariant" | undefined,
  analysis: Analysis,
): Suggestion | undefined {
  if (!newCheck) return undefined;
  const { edits, renamed } = renameCalls(analysis, new Map([[call, newCheck]]));
  return renamed.has(call) ? { title: SUGGESTION_TITLES[newCheck], edits } : undefined;
}

/** Turns `const before = copy(state)` into `const before = DEBUG ? copy(state) : undefined`. */
function computeOnlyInDebug(value: Path, analysis: Analysis): Suggestion[] {
  const flag = importDebugFlag(value, analysis);
  if (!flag) return [];
  // The cast keeps the variable's type, so that the checks which read the variable still compile.
  const otherwise = analysis.file.isTypeScript ? "(undefined as never)" : "undefined";
  const edits = [
    ...flag.edits,
    insertAt(value.node.start!, `${flag.name} ? `),
    insertAt(value.node.end!, ` : ${otherwise}`),
  ];
  return [{ title: SUGGESTION_TITLES.debugOnly, edits }];
}
