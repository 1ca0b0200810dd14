// Makes observed checks cheap in a small, hot function. Adjacent checks form a group, whose conditions are copied into
// one quick test that records nothing. The full checks run only after that test has failed:
//
//   assert(row >= 0);
//   assert(row < this.size);
//
//   a = 0; try { w.on && (a = 1, row >= 0) && (a = 2, row < this.size) && (a = 0, s1.passed()); } catch {}
//   a && s1.explain(a, (row) => { … }, void 0, row);
//   a && s2.explain(a, function (row, b) { … }, this, row);
//
// `a` ends as 0, or as the number of the check that failed or threw. So a failing condition is evaluated twice. That is
// safe, because an observed condition has no known side effect.
import type { Node } from "@babel/types";
import type { Expression, Statement } from "../../plan.ts";
import { isListedStatement, siblings, type Path } from "../../syntax/tree.ts";
import { and, assign, evaluate, literal, sequence, tryCatch } from "../code.ts";
import type { Draft } from "../draft.ts";
import type { TemporaryPool } from "../temporaries.ts";
import { observerSwitch, type SiteObject } from "./site-object.ts";

/** The test is one nested expression, and compilers recurse over it. */
const MAX_GROUP_SIZE = 16;

interface CheckGroup {
  firstStatement: Path;
  /** The variable that holds the number of the check that failed. */
  failed: string;
  checks: { siteObject: SiteObject; condition: Expression }[];
}

export class QuickTests {
  private readonly groups: CheckGroup[] = [];
  private readonly groupsByStatement = new Map<Node, CheckGroup>();

  constructor(
    private readonly draft: Draft,
    private readonly temporaries: TemporaryPool,
  ) {}

  /** The site that a check in this statement would follow in its group. */
  siteBefore(statement: Path): SiteObject | undefined {
    return this.openGroupBefore(statement)?.checks.at(-1)!.siteObject;
  }

  /** Adds the check that `statement` consists of. Returns the variable that says which check of its group has failed. */
  add(statement: Path, check: Path, siteObject: SiteObject, condition: Expression): string {
    let group = this.openGroupBefore(statement);
    if (!group) {
      // The suffix keeps the variable apart from those that each later statement reuses.
      group = { firstStatement: statement, failed: this.temporaries.forCheck(check).take("_failed"), checks: [] };
      this.groups.push(group);
    }
    group.checks.push({ siteObject, condition });
    this.groupsByStatement.set(statement.node, group);
    return group.failed;
  }

  emitAll(): void {
    for (const group of this.groups) this.draft.insertBefore(group.firstStatement, this.quickTestOf(group));
  }

  private openGroupBefore(statement: Path): CheckGroup | undefined {
    const previous = isListedStatement(statement) ? siblings(statement)[statement.index! - 1] : undefined;
    const group = previous && this.groupsByStatement.get(previous);
    return group && group.checks.length < MAX_GROUP_SIZE ? group : undefined;
  }

  private quickTestOf({ failed, checks }: CheckGroup): Statement[] {
    const setFailed = (number: number): Expression => assign(failed, literal(number));
    const tests = checks.map(({ condition }, index) => sequence(setFailed(index + 1), condition));
    const onPass = sequence(setFailed(0), checks[0]!.siteObject.call("passed"));
    const test = [observerSwitch(this.draft), ...tests, onPass].reduce(and);
    return [evaluate(setFailed(0)), tryCatch([evaluate(test)], this.draft.freshName(), [])];
  }
}
