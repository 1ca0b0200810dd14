// Passes a check's notes to the runtime. The notes are the arguments after the checked ones: the message, and for a
// built-in check the detail. They are evaluated only on failure.
import type { SiteDetails, SiteKind, Slot } from "../../runtime/emitted/site-code.ts";
import { REDACTED } from "../../runtime/report/secret-names.ts";
import type { Expression } from "../plan.ts";
import { isFunctionOrClassExpression } from "../syntax/expressions.ts";
import { child, unwrap, type Path } from "../syntax/tree.ts";
import { array, literal, original, thunk } from "./code.ts";
import type { SiteArguments, SiteWriter } from "./site-writer.ts";

export interface Notes {
  /** The code for each note. */
  notes?: Expression[];
  /** The user's code that must not run while the check passes, because the program could notice. */
  lazy?: Path[];
  /** More fields for the site's string. */
  details?: SiteDetails;
}

export function prepareNotes(site: SiteWriter, paths: Path[]): Notes {
  // The audit has put a switch around each note, so all of them have to stay as they are.
  if (site.instrumentation.hasAuditSwitch) return { notes: paths.map(original), lazy: paths };
  const template = paths.length === 1 && asRuntimeTemplate(site, paths[0]!);
  if (template) return { details: { template } };

  const simpleValues = paths.map((path) => site.values.readAgain(path));
  return {
    notes: paths.map((path, index) => (simpleValues[index]?.kind === "literal" ? simpleValues[index] : original(path))),
    lazy: paths.filter((path, index) => !simpleValues[index] && !isFunctionOrClassExpression(path)),
  };
}

/**
 * If all the substitutions of a template are literals or stable variables, its parts go into the site's string, and the
 * runtime joins them. The code that joins a template would be a third of the check's bytecode.
 */
function asRuntimeTemplate({ values, draft, context }: SiteWriter, message: Path): Slot[] | undefined {
  const path = unwrap(message);
  if (path.node.type !== "TemplateLiteral") return undefined;
  const substitutions = path.node.expressions.map((_, index) => {
    const substitution = child(path, "expressions", index);
    const value = values.readAgain(substitution);
    return value && context.redacted.has(unwrap(substitution).node) ? literal(REDACTED) : value;
  });
  if (substitutions.length === 0 || substitutions.includes(undefined)) return undefined;

  draft.markGone(message);
  return path.node.quasis.flatMap(({ value }, index): Slot[] => {
    const substitution = substitutions[index];
    return substitution ? [[value.cooked!], values.slotOf(substitution)] : [[value.cooked!]];
  });
}

/**
 * The arguments that report a failure: the site, the recorded values, and then the notes. With `isDeferred`, the notes
 * are wrapped in one function, which the runtime calls.
 */
export function failureArguments(
  site: SiteWriter,
  kind: SiteKind,
  { notes = [], details }: Notes,
  isDeferred?: true,
): SiteArguments {
  // The console gets all its notes as they are, even if there are none. Any other literal message goes into the site.
  const isForConsole = kind === "console";
  const isInSite = !isForConsole && notes.length === 1 && notes[0]!.kind === "literal";
  let message: Slot | undefined;
  if (isInSite) message = site.values.slotOf(notes[0]!);
  else if (notes.length > 0 || isForConsole) message = site.values.argumentCount;

  const siteArguments = site.siteArguments(kind, { message, isDeferred, ...details });
  if (isDeferred) return [...siteArguments, thunk(array(notes))];
  return isInSite ? siteArguments : [...siteArguments, ...notes];
}
