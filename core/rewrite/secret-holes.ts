// Takes secrets out of the messages of our own checks while building, so that a release `invariant` needs no code for it:
//
//   invariant(ok, `refused ${user.password}`)
//   invariant(ok, `refused ${"[redacted]"}`)
import { PLAIN, REDACTED, secretNames } from "../../runtime/report/secret-names.ts";
import { isText, type Call } from "../analysis/sites.ts";
import type { Settings } from "../settings/settings.ts";
import { child, children, inner, isCall, isMember, lastName, type Path } from "../syntax/tree.ts";
import { literal } from "./code.ts";
import type { Draft } from "./draft.ts";

/** Names that only speak of a secret: `hasPassword`, `secretName`, `passwordError`. */
const ABOUT_ONE = /^(is|has)[A-Z_]|([lL]ength|[cC]ount|[sS]ize|[nN]ame|[tT]ype|[mM]essage|[eE]rror)$/;

/** Functions and methods that give their operand again, or a part of it. */
const PASSING_ON =
  /^(defined|verify|String|stringify|inspect|encodeURIComponent|toString|trim|slice|substring|join|to(Low|Upp)erCase)$/;

/** The holes of each template in a message, and what `+` joins to a string, in a function or a `new Error` too. */
function holesIn(path: Path): Path[] {
  const { node } = path;
  const isJoined =
    node.type === "TemplateLiteral" ? path.key !== "quasi" : node.type === "BinaryExpression" && isText(path);
  return children(path).flatMap((part) => [...(isJoined ? [part] : []), ...holesIn(part)]);
}

/** Returns whether it has hidden any. */
export function hideSecretHoles(calls: Call[], draft: Draft, { redact }: Settings): boolean {
  const messages = calls.flatMap(({ check, args, subjects }) =>
    check.kind === "adopted" ? [] : (args[subjects] ?? []),
  );
  const holes = messages.flatMap(holesIn);
  if (holes.length === 0) return false;
  const judge = secretNames(redact);

  function secretsIn(hole: Path): Path[] {
    const path = inner(hole);
    const { node } = path;
    if (node.type === "LogicalExpression")
      return children(path)
        .slice(node.operator === "&&" ? 1 : 0)
        .flatMap(secretsIn);
    if (node.type === "ConditionalExpression") return children(path).slice(1).flatMap(secretsIn);
    const callee = isCall(node) ? inner(child(path, "callee")) : undefined;
    const name = node.type === "Identifier" || isMember(node) || callee ? lastName((callee ?? path).node) : undefined;
    if (name === undefined) return [];
    if (!callee || !PASSING_ON.test(name)) return judge(name) !== PLAIN && !ABOUT_ONE.test(name) ? [path] : [];
    const operands = [...(isMember(callee.node) ? [child(callee, "object")] : []), ...children(path).slice(1, 2)];
    return operands.some((operand) => secretsIn(operand).length > 0) ? [path] : [];
  }

  const secrets = holes.flatMap(secretsIn);
  for (const path of secrets) {
    draft.replace(path, literal(REDACTED));
    draft.drop(path);
  }
  return secrets.length > 0;
}
