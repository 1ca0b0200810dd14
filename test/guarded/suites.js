// The test files of the sample project, less the first lines, which differ for each runner.
// A title says whether the guard should let the test pass, and what its error must hold.

export const basics = `
  it("passes: an allowed failure reaches the code's own throw", () => {
    allow({ message: "name is null", function: "open" });
    check.throws(() => open(null), { name: "TypeError" });
  });
  it("fails with name is null: the allowance has ended", () => open(null));
  it("fails with longer is too long: another failure than the allowed one", async () => {
    allow("name is null");
    await quietly(() => open("longer"));
  });
  it("fails with name.length = 7: swallowed at once", () => {
    try { open("at once"); } catch {}
  });
  it("fails with allow({ message: \\"awaited is too long\\", function: \\"open\\" }): swallowed after an await", async () => {
    await sleep();
    await quietly(() => open("awaited"));
  });
  it("fails with handle = 0: an adopted assert that was swallowed", async () => { await quietly(() => close(0)); });
  it("fails with handle = -1: an adopted assert that was thrown", () => close(-1));
  it("fails with hidden is too long: a later error does not hide it", async () => {
    await quietly(() => open("hidden"));
    throw new Error("a consequence");
  });
  it("passes: the test file's own checks", async () => {
    check.throws(() => check.equal(1, 2));
    for (let tries = 0; await quietly(() => check(tries > 2)); tries++);
  });
  it("passes: expectFailure and record", async () => {
    await expectFailure(async () => { await sleep(); open(null); }, "name is null");
    const { failures } = record();
    open("recorded");
    check.equal(failures.length, 1);
  });
  it("fails with on purpose: it throws while suspended", () => { suspend(); allow(/./); throw new Error("on purpose"); });
  itTimesOut("fails with ime: it times out while recording", () => { record(); allow(/./); return new Promise(() => {}); });
  it("fails with leaked is too long: nothing has leaked", async () => { await quietly(() => open("leaked")); });
  it.skip("skipped: it stays so", () => open(null));
  describe("with hooks", () => {
    let served;
    before(() => { served = new Promise((resolve) => (globalThis.request = resolve)).then(() => quietly(() => open("served"))); });
    beforeEach(() => allow("set-up is too long"));
    it("passes: an allowance from beforeEach", () => open("set-up"));
    it("fails with served is too long: work that a before hook started", async () => { request(); await served; });
  });`;

export const callbacks = `
  itCallsBack("passes: a callback", (done) => { allow(/long/); setTimeout(() => done(open("called back"))); });
  itCallsBack("fails with called back is too long: a callback", (done) => { quietly(() => open("called back")).then(() => done()); });`;

export const concurrent = `
  let arrived = 0, release;
  const together = new Promise((resolve) => (release = resolve));
  const meet = () => (++arrived === 3 && release(), together);
  concurrently((it) => {
    it("passes: it allows and suspends", async () => { allow(/long/); await meet(); open("first"); suspend(); await sleep(30); });
    it("fails with second is too long: its own", async () => { await meet(); await sleep(); await quietly(() => open("second")); });
    it("passes: it has no failure", async () => { await meet(); await sleep(30); });
  });`;

export const late = `
  let fire;
  it("passes: early", () => { allow(/long/); new Promise((resolve) => (fire = resolve)).then(() => open("too late")); });
  it("passes: innocent", async () => { allow(/long/); fire(); await sleep(); });`;

export const hook = (name) => `
  describe("group", () => {
    ${name}(async () => { await quietly(() => open("in a hook")); });
    it("one", () => {});
  });`;

export const catching = `
  it("passes", async () => {
    check.throws(() => check.equal(1, 2));
    for (let tries = 0; await quietly(() => check(tries > 2)); tries++);
  });
  it("fails", async () => { await quietly(() => close(0)); });`;
