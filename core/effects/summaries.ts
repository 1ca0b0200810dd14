// The summaries of functions and variables, and the worklist that carries their facts to the code that uses them.
//
// A recursive walk would be simpler, but it overflows the stack on a long chain of calls, and gives wrong answers when
// functions call each other. Here each fact is queued once and reaches each subscriber once. So the analysis ends on
// cycles, takes linear time, and keeps the stack shallow.
import type { EffectFact, FactListener } from "./facts.ts";

interface FactSummary {
  /** The keys of all the facts that were found, including those that are still in the worklist. */
  keys: Set<string>;
  /** The facts that have been sent to the subscribers. */
  delivered: EffectFact[];
  subscribers: FactListener[];
}

export class Summaries {
  private readonly bySubject = new Map<object, Map<string, FactSummary>>();
  private worklist: (() => void)[] = [];

  /**
   * Sends `report` every fact of one summary: at once if the fact is known, and otherwise during `runWorklist`.
   * A summary is identified by a subject, such as a function's node or a variable, and a question, such as "call".
   * Only the first subscriber's `compute` runs, so it must depend on nothing but the subject and the question.
   */
  subscribe(subject: object, question: string, report: FactListener, compute: (add: FactListener) => void): void {
    const byQuestion = this.summariesOf(subject);
    const existing = byQuestion.get(question);
    if (existing) {
      existing.subscribers.push(report);
      for (const fact of existing.delivered) report(fact);
      return;
    }
    const summary: FactSummary = { keys: new Set(), delivered: [], subscribers: [report] };
    byQuestion.set(question, summary);
    this.worklist.push(() => compute((fact) => this.add(summary, fact)));
  }

  /** Runs until every subscriber has received all its facts. */
  runWorklist(): void {
    // The loop also visits the steps that are added while it runs.
    for (const step of this.worklist) step();
    this.worklist = [];
  }

  private summariesOf(subject: object): Map<string, FactSummary> {
    let byQuestion = this.bySubject.get(subject);
    if (!byQuestion) {
      byQuestion = new Map();
      this.bySubject.set(subject, byQuestion);
    }
    return byQuestion;
  }

  private add({ keys, delivered, subscribers }: FactSummary, fact: EffectFact): void {
    const key = keyOfFact(fact);
    if (keys.has(key)) return;
    keys.add(key);
    this.worklist.push(() => {
      delivered.push(fact);
      // `forEach` skips a subscriber that is added meanwhile, which has already received the fact from `subscribe`.
      subscribers.forEach((report) => report(fact));
    });
  }
}

/** Facts that differ only in where they were found have the same key. That keeps each summary small. */
function keyOfFact({ kind, target, isIntended = false }: EffectFact): string {
  const owner = "owner" in target ? `${target.owner.start}-${target.owner.end}` : "";
  const position = "position" in target ? target.position : "";
  return `${kind} ${target.kind} ${owner} ${position} ${isIntended}`;
}
