// Warns about each check in an observed file that the build drops without observing it.
import { dropsCheck, type Decision, type ObservingObstacle } from "../decide/form.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { notObserved } from "./catalogue/source.ts";
import type { DiagnosticMessage } from "./define.ts";
import { excerpt, type Warning } from "./problems.ts";

export function notObservedWarnings(decisions: Decision[], file: SourceFile): Warning[] {
  return decisions.flatMap(({ call, form }) => {
    const obstacle = dropsCheck(form) ? form.notObserved : undefined;
    return obstacle ? { ...file.rangeOf(call.path.node), ...messageFor(obstacle, file) } : [];
  });
}

function messageFor(obstacle: ObservingObstacle, file: SourceFile): DiagnosticMessage {
  switch (obstacle.reason) {
    case "classic-script":
      return notObserved.classicScript();
    case "self-contained-function":
      return notObserved.selfContained();
    case "spread":
      return notObserved.spread();
    case "await-or-yield":
      return notObserved.awaitOrYield(excerpt(file.textOf(obstacle.argument)));
    case "not-pure":
    case "not-pure-and-maybe-message":
      return notObserved.notPure(excerpt(file.textOf(obstacle.argument)), obstacle.reason !== "not-pure");
  }
}
