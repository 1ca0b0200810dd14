// setupFiles: ["assertsite/vitest"]
import { aroundAll, aroundEach, expect } from "vitest";
import { contexts } from "../context.ts";
import { Guard } from "../guard.ts";

if (typeof aroundEach !== "function") throw new Error("assertsite/vitest needs Vitest 4.1 or later.");

const guard = new Guard();
guard.files.add(expect.getState().testPath);

aroundEach(async (runTest, { task }) => {
  const test = guard.start(task.fullTestName);
  const earlier = task.result?.errors?.length ?? 0;
  try {
    await contexts.storage.run(test, runTest);
    // Vitest prints an error's message and `codeFrame`, and of its stack only the frames.
    const reported = (task.result?.errors ?? [])
      .slice(earlier)
      .map((error) => ({ error, text: `${error.message}\n${error.codeFrame ?? ""}` }));
    const failure = task.result?.state === "skip" ? undefined : test.judge(reported);
    if (failure) throw failure;
  } finally {
    test.end();
  }
});

aroundAll(async (runFile) => {
  await runFile();
  const failure = guard.finish();
  if (failure) throw failure;
});
