// Hides secrets in the messages of built-in checks while building, so that a release `invariant` needs no code for it.
//
//   invariant(ok, `refused ${user.password}`)
//   invariant(ok, `refused ${(user.password, "[redacted]")}`)
//
// Redaction changes only the text of the message. The hidden expression is still evaluated, so no side effect is lost.
// A string that is passed to other code may be used as data, such as a lookup key, so it is left as it is.
import type { Node } from "@babel/types";
import { NOT_SECRET, REDACTED, secretNames } from "../../runtime/report/secret-names.ts";
import type { Analysis } from "../analyse/analyse.ts";
import { dottedName, isText } from "../syntax/expressions.ts";
import {
  child,
  children,
  unwrap,
  isCall,
  isFunction,
  isMember,
  lastName,
  returnedBy,
  type Path,
} from "../syntax/tree.ts";
import { literal, pick, sequence } from "./code.ts";
import type { Draft } from "./draft.ts";

/** Names that describe a secret and do not hold one: `hasPassword`, `secretName`, `passwordError`. */
const DESCRIBES_SECRET = /^(is|has)[A-Z_]|([lL]ength|[cC]ount|[sS]ize|[nN]ame|[tT]ype|[mM]essage|[eE]rror)$/;

/** The end of a name such as `process.env.STRIPE_KEY`. */
const ENVIRONMENT_VARIABLE = /\benv\.\w*(?:KEY|TOKEN)$/i;

/** Functions and methods whose result reveals their operand, or a part of it. */
const REVEALS_OPERAND =
  /^(defined|verify|String|stringify|inspect|encodeURIComponent|toString|trim|slice|substring|join|to(Low|Upp)erCase)$/;

/** The error classes of the language, which use their first argument only as the message. */
const STANDARD_ERROR = /^(Eval|Range|Reference|Syntax|Type|URI)?Error$/;

/** The expressions in a message whose values must not become part of its text. */
function findSecrets(message: Path, isSecretName: (name: string) => boolean, { resolver }: Analysis): Path[] {
  /** A value's own name, and `env.NAME` if it comes from the environment, where more names count as a secret's. */
  function namesOf(path: Path): string[] {
    const fullName = resolver.externalNameOf(path) ?? dottedName(path) ?? "";
    return [lastName(path.node) ?? "", ...(ENVIRONMENT_VARIABLE.exec(fullName) ?? [])];
  }

  /** `isJoined` says that the value is inserted into a longer text, with `${…}` or with `+`. */
  function search(expression: Path, isJoined: boolean): Path[] {
    const path = unwrap(expression);
    const { node } = path;
    const searchAll = (parts: Path[], areJoined: boolean): Path[] => parts.flatMap((part) => search(part, areJoined));
    const hasSecret = (parts: Path[]): boolean => searchAll(parts, true).length > 0;

    if (node.type === "TemplateLiteral" || (node.type === "BinaryExpression" && isText(path))) {
      return searchAll(children(path), true);
    }
    if (node.type === "ArrayExpression") return isJoined ? searchAll(children(path), true) : [];
    if (node.type === "ConditionalExpression") return searchAll(children(path).slice(1), isJoined);
    if (node.type === "LogicalExpression") {
      // In `token ?? refresh()`, the real value of `token` has to decide whether `refresh` is called.
      const isLeftShown = node.operator !== "&&" && search(child(path, "left"), isJoined).length > 0;
      return isLeftShown ? [expression] : search(child(path, "right"), isJoined);
    }
    if (isFunction(node)) return isJoined ? [] : searchAll(returnedBy(path), false);
    if (node.type === "AwaitExpression") return hasSecret(children(path)) && isJoined ? [expression] : [];
    if (!isCall(node) && node.type !== "NewExpression") {
      const isNamed = node.type === "Identifier" || isMember(node);
      return isJoined && isNamed && namesOf(path).some(isSecretName) ? [expression] : [];
    }

    const callee = unwrap(child(path, "callee"));
    const firstArgument = children(path).slice(1, 2);
    if (STANDARD_ERROR.test(resolver.externalNameOf(callee) ?? "")) return searchAll(firstArgument, false);
    const name = lastName(callee.node) ?? "";
    if (!REVEALS_OPERAND.test(name)) return isJoined && isCall(node) && isSecretName(name) ? [expression] : [];
    // In `["refused", password].join(" ")` the method is known to be the language's own, so the rest can be shown.
    const receiver = isMember(callee.node) ? [child(callee, "object")] : [];
    const isLiteralReceiver = receiver.some(
      (object) => isText(object) || unwrap(object).node.type === "ArrayExpression",
    );
    if (isLiteralReceiver) return searchAll(receiver, true);
    return isJoined && hasSecret([...receiver, ...firstArgument]) ? [expression] : [];
  }
  return search(message, false);
}

/** `redact` is the option of that name. Returns the expressions that were hidden. */
export function redactMessages(analysis: Analysis, draft: Draft, redact: string[] | false): Set<Node> {
  const classifyName = secretNames(redact);
  const isSecretName = (name: string): boolean => classifyName(name) !== NOT_SECRET && !DESCRIBES_SECRET.test(name);
  const secrets = analysis.calls
    .flatMap(({ check, args, messageIndex }) => (check.family === "built-in" ? (args[messageIndex] ?? []) : []))
    .flatMap((message) => findSecrets(message, isSecretName, analysis));
  for (const secret of secrets) {
    // React Compiler 1.0 skips a component that has a comma operator inside a `try`.
    const isInReactTry = analysis.react.placeOf(secret)?.isInTry;
    draft.wrap(secret, (value) =>
      isInReactTry ? pick(1, value, literal(REDACTED)) : sequence(value, literal(REDACTED)),
    );
  }
  return new Set(secrets.map((secret) => unwrap(secret).node));
}
