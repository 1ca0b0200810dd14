// When an observer is notified, and what is hidden from the error that it receives.
import { observe } from "assertsite";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { withBabel } from "./support/integrations.js";
import { cli, production, Project } from "./support/project.js";

const project = new Project();
const file = project.path("app.js");

/** Runs `body` as an observed build, and returns the errors that an observer received. */
async function errorsOf(body, options) {
  const source = `import { assert, invariant } from "assertsite"; import node from "node:assert";\n${body}`;
  const settings = { root: project.root, mode: "release", observe: true, adopt: ["node:assert"], ...options };
  const compiled = withBabel(source, file, settings);
  const errors = [];
  const handle = observe((error) => errors.push(error));
  await execute(compiled, file).finally(handle.dispose);
  return errors;
}

describe("a check that keeps failing", () => {
  /** Each step is a time in seconds and the name of the check that fails then. Returns the reports, as "name count". */
  async function reportsAt(...steps) {
    const errors = await errorsOf(`
      const checks = { a(n) { assert(n < 0, "a"); }, b(n) { assert(n < 0, "b"); } };
      const { now } = Date;
      try {
        for (const [seconds, name = "a"] of ${JSON.stringify(steps)}) {
          Date.now = () => 1e12 + seconds * 1000;
          checks[name](1);
        }
      } finally {
        Date.now = now;
      }`);
    return errors.map(({ failure }) => `${failure.message} ${failure.count}`);
  }

  it("is reported again a minute after its last report, however recent its last failure", async () => {
    expect(await reportsAt([0], [30], [59.999], [60], [119], [120])).to.deep.equal(["a 1", "a 4", "a 6"]);
  });

  it("starts a new minute at its tenth failure", async () => {
    const nineAtOnce = Array.from({ length: 9 }, () => [0]);
    expect(await reportsAt(...nineAtOnce, [50], [70], [110])).to.deep.equal(["a 1", "a 10", "a 12"]);
  });

  it("is not silenced by reports about another site", async () => {
    expect(await reportsAt([0, "a"], [50, "b"], [60, "a"], [60, "b"])).to.deep.equal(["a 1", "b 1", "a 2"]);
  });

  it("is still reported once a minute after the clock is set back", async () => {
    expect(await reportsAt([3600], [3599], [0], [1], [60])).to.deep.equal(["a 1", "a 3", "a 5"]);
  });

  it("has the count in its message from the second report on, where explain still finds the id", async () => {
    const app = new Project({
      "assertsite.config.json": { observe: true, messages: "drop" },
      "main.mjs": `import { assert, observe } from "assertsite";
        observe((error) => console.log(error.message));
        for (let stock = 0; stock < 10; stock++) assert(stock < 0, "sold out");`,
    });
    const { stdout } = await app.node(["--import", "assertsite/register", "main.mjs"], production);
    const [first, second] = stdout.split("\n");
    expect(first).to.match(/^Assertion failed \[assertsite:\w{8}\]$/);
    expect(second).to.equal(first.replace("[", "(failed 10 times) ["));
    expect((await app.node([cli, "explain"], { input: second })).stdout).to.match(/main\.mjs:3:\d+[^]*stock < 0/);
  });

  it("leaves the heap flat over a million failures", async () => {
    const app = new Project({
      "assertsite.config.json": { observe: true },
      "main.mjs": `import { assert, observe } from "assertsite";
        let count;
        observe(({ failure }) => (count = failure.count));
        function ship(order) { assert(order.id < 0, \`bad order \${order.id}\`); }
        function heapAfter(from, to) {
          for (let id = from; id < to; id++) ship({ id });
          gc();
          return process.memoryUsage().heapUsed;
        }
        const before = heapAfter(0, 10_000);
        const growth = heapAfter(10_000, 1_000_000) - before;
        console.log(JSON.stringify({ count, growth }));`,
    });
    const args = ["--expose-gc", "--import", "assertsite/register", "main.mjs"];
    const { count, growth } = JSON.parse((await app.succeed(process.execPath, args, production)).stdout);
    expect(count).to.equal(1_000_000);
    // Keeping even one byte for each failure would exceed this.
    expect(growth).to.be.below(500_000);
  }).timeout(120_000);
});

describe("the message that an observer receives", () => {
  const MESSAGES = [
    ["postgres://app:hunter2@db.example/shop", "postgres://app:[redacted]@db.example/shop"],
    ["/login?user=ada&password=hunter2&page=2", "/login?user=ada&password=[redacted]&page=2"],
    ["Bearer abc.def", "Bearer [redacted]"],
    ["eyJhbGc.eyJzdWI.c2ln", "[redacted]"],
    ["4111111111111111", "[redacted]"],
    ["4111 1111 1111 1111.", "[redacted]."],
    ["3782-822463-10005", "[redacted]"],
    ["PIN 1234", "PIN [redacted]"],
    ["cvv: 123", "cvv: [redacted]"],
    ['{"cardCvc":"123","qty":2}', '{"cardCvc":"[redacted]","qty":2}'],
    ["userOtp=123456", "userOtp=[redacted]"],
    ["0.30000000000000004"],
    ["1798144000000 on 2026-12-24"],
    ["spin 1234, bad password: too short"],
  ];

  for (const [text, expected = text] of MESSAGES) {
    it(`shows ${text} as ${expected}`, async () => {
      const [error] = await errorsOf(`const text = ${JSON.stringify(text)}; assert(!text, \`got \${text}\`);`);
      expect(error.failure.message).to.equal(`got ${expected}`);
      expect(error.stack).to.include(`AssertionError: got ${expected} [assertsite:`);
    });
  }

  for (const mode of ["release", "debug"]) {
    it(`is scrubbed for every kind of check and message, in a ${mode} build`, async () => {
      const body = `const url = "https://app:hunter2@example.com", ok = false;
        thrownBy(() => assert(ok, url));
        thrownBy(() => assert(ok, () => url));
        thrownBy(() => invariant(ok, new Error(url)));
        thrownBy(() => node.ok(ok, url));`;
      const messages = (await errorsOf(body, { mode })).map(({ failure }) => failure.message);
      expect(messages).to.deep.equal(Array(4).fill("https://app:[redacted]@example.com"));
    });
  }

  it("hides a value that the condition has under a secret's name or a code's name", async () => {
    const errors = await errorsOf(`const pin = 4821, password = "opensesame", tries = 300, copy = password;
      assert(pin < tries, \`refused \${pin} after \${tries} tries\`);
      assert(!password, \`refused \${copy}\`);`);
    expect(errors.map(({ failure }) => failure.message)).to.deep.equal([
      "refused [redacted] after 300 tries",
      "refused [redacted]",
    ]);
  });

  it("hides the names of the redact option", async () => {
    const body = 'const pin = 4821, query = "ssn=078051120"; assert(!query, `refused ${pin} for ${query}`);';
    const [error] = await errorsOf(body, { redact: ["pin", "ssn"] });
    expect(error.failure.message).to.equal("refused [redacted] for ssn=[redacted]");
  });

  it("is scrubbed before it is truncated, which could split a secret", async () => {
    const [error] = await errorsOf('const text = " ".repeat(3985) + "a://b:plumjam-plumjam@c"; assert(!text, text);');
    expect(error.stack).to.include("a://b:[red").and.not.include("plumjam");
  });
});

describe("the numbers that an observer receives", () => {
  const NUMBERS = [
    ["value", "99999999999999", 99999999999999],
    ["value", "378282246310005", "number"],
    ["value", "-4111111111111111", "number"],
    ["value", "6011000990139424123", "number"],
    ["value", "1e19", 1e19],
    ["value", "0.1 + 0.2", 0.1 + 0.2],
    ["value", "4111111111111111n", "bigint"],
    ...["pin", "cvv", "cvc", "otp", "enteredPin", "CARD_CVV2"].map((name) => [name, "123", "number"]),
    ...["spin", "ping"].map((name) => [name, "123", 123]),
    ["hasPin", "true", true],
  ];

  for (const [name, source, expected] of NUMBERS) {
    it(`shows ${name} = ${source} as ${expected}`, async () => {
      const [error] = await errorsOf(`const ${name} = ${source}; assert(!${name});`);
      expect(error.failure.values).to.deep.equal([{ expression: name, value: expected }]);
      expect(error.message).to.include(`  ${name} = ${expected}`);
    });
  }

  it("are all shown with redact: false, as is the message", async () => {
    const body = "const pin = 4821, card = 4111111111111111; assert(pin > card, `pin=${pin} ${card}`);";
    const [{ failure }] = await errorsOf(body, { redact: false });
    expect(failure.message).to.equal("pin=4821 4111111111111111");
    expect(failure.values.map(({ value }) => value)).to.deep.equal([4821, 4111111111111111]);
  });
});
