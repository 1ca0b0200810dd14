// The guard for Vitest. Users load it with `setupFiles: ["assertsite/vitest"]`. It needs only Vitest's public hooks.
import { aroundAll, aroundEach, expect } from "vitest";
import { contexts } from "../context.ts";
import { TestGuard } from "../guard.ts";

if (typeof aroundEach !== "function") {
  throw new Error("assertsite/vitest needs Vitest 4.1 or later, which has the aroundEach hook. Upgrade Vitest.");
}

const guard = new TestGuard();
guard.testFiles.add(expect.getState().testPath);

aroundEach(async (runTest, { task }) => {
  const test = guard.startTest(task.fullTestName);
  // When a test is retried, its result still holds the errors of the earlier attempts.
  const earlierErrorCount = task.result?.errors?.length ?? 0;
  try {
    await contexts.storage.run(test, runTest);
    // Vitest prints an error's message and its `codeFrame`. Of the stack, it prints only the frames.
    const runnerErrors = (task.result?.errors ?? [])
      .slice(earlierErrorCount)
      .map((error) => ({ error, printedText: `${error.message}\n${error.codeFrame ?? ""}` }));
    const guardError = task.result?.state === "skip" ? undefined : test.conclude(runnerErrors);
    if (guardError) throw guardError;
  } finally {
    test.end();
  }
});

aroundAll(async (runFile) => {
  await runFile();
  const guardError = guard.finishRun();
  if (guardError) throw guardError;
});
