import { listeners, logListener } from "assertsite";
import { expect } from "chai";
import { execute } from "../support/execute.js";
import { integrations } from "../support/integrations.js";
import { Project } from "../support/project.js";
import { errorOf, HOOK, reportOf, shown } from "../support/reports.js";

const NO = "const no = () => false;";

/** What the log listener writes while `code` runs. */
async function logOf(code, options) {
  const [before, { error }, lines] = [listeners.list(), console, []];
  listeners.clear();
  listeners.add(logListener());
  console.error = (text) => lines.push(text);
  try {
    await errorOf(code, options);
  } finally {
    console.error = error;
    listeners.clear();
    before.forEach(listeners.add);
  }
  return lines.join("\n");
}

describe("secrets", () => {
  const hiddenAmong = async (names, options) => {
    const reads = names.map((name) => `o[${JSON.stringify(name)}]`);
    const object = JSON.stringify(Object.fromEntries(names.map((name, index) => [name, `<${index}>`])));
    const report = await reportOf(`${NO} const o = ${object}; assert(no(${reads}));`, options);
    return names.filter((_, index) => !report.includes(`<${index}>`));
  };

  it("are recognised by their names, however those are written", async () => {
    const secret = [
      "password",
      "newPassword2",
      "DB_PASSWD",
      "passphrase",
      "clientSecret",
      "apiKey",
      "x-api-key",
      "APIKEY",
    ];
    secret.push("accessToken", "refresh_token", "idToken", "privateKey", "Authorization", "set-cookie", "credentials");
    secret.push("pass", "DB_PASS", "userPwd", "jwt", "signingKey", "GITHUB_TOKEN", "MY_OWN_TOKEN", "slackToken");
    const plain = [
      "token",
      "nextToken",
      "invalidToken",
      "key",
      "sortKey",
      "secretary",
      "bypass",
      "passes",
      "TOKENS",
      "author",
      "rapidKey",
    ];
    expect(await hiddenAmong([...secret, ...plain])).to.deep.equal(secret);
  });

  it("are hidden under each kind of label", async () => {
    const report = await reportOf(`${NO}
      const user = { password: "one1" }, headers = { authorization: "two2" }, secrets = ["three"];
      const getPassword = () => "four", password = " five ", process = { env: { NPM_TOKEN: "six6" } };
      assert(no(user.password, headers["authorization"], secrets[0], getPassword(), password.trim(), process.env.NPM_TOKEN, process.env, typeof password));`);
    expect(report).to.not.match(/one1|two2|three|four|five|six6/);
    expect(report).to.match(/typeof password += "string"/);
  });

  for (const [value, text] of [
    ["{ user: { password: 'p', name: 'ann' } }", '{ user: { password: [redacted], name: "ann" } }'],
    ["{ secrets: { db: ['p'], tries: 3 } }", "{ secrets: { db: [[redacted]], tries: 3 } }"],
    ["new Map([['apiKey', 'p']])", 'Map { "apiKey" => [redacted] }'],
    ["{ privateKey: Buffer.from('p'), secret: new String('p') }", "{ privateKey: [redacted], secret: [redacted] }"],
    ["{ password: '', cookie: null }", '{ password: "", cookie: null }'],
    ["{ passwordSetAt: new Date(0) }", "{ passwordSetAt: Date { 1970-01-01T00:00:00.000Z } }"],
    ["new Headers({ cookie: 'p', host: 'h' })", 'Headers { "cookie" => [redacted], "host" => "h" }'],
    ["new URLSearchParams('api_key=p')", 'URLSearchParams { "api_key" => [redacted] }'],
    [
      "new URL('https://ann:p@h:1/?access_token=p&q=1')",
      "URL { https://ann:[redacted]@h:1/?access_token=[redacted]&q=1 }",
    ],
    [`{ ${HOOK}: () => JSON.stringify({ id: 1, cookies: ["p"] }) }`, '{"id":1,"cookies":[redacted]}'],
    ["Promise.resolve(new Proxy({ password: 'p' }, {}))", "Promise { { password: [redacted] } }"],
    ["{ secret: Promise.resolve('p') }", "{ secret: Promise { [redacted] } }"],
    [String.raw`Promise.resolve("a'\"\x01\nCookie: p")`, String.raw`Promise { "a'\"\u0001\nCookie: [redacted]" }`],
    [`{ ${HOOK}: () => ({ password: 'p' }) }`, "{ password: [redacted] }"],
    [String.raw`{ ${HOOK}: () => "User { password: 'a\\'b', id: 'c' }" }`, "User { password: '[redacted]', id: 'c' }"],
    [`{ ${HOOK}: () => "User(password: two words)" }`, "User(password: [redacted]"],
  ]) {
    it(`are hidden in ${value}`, async () => expect(await shown(value)).to.equal(text));
  }

  const JWT = ["eyJhbGciOiJIUzI1NiJ9", "eyJzdWIiOiIxIn0", "c2lnbg"].join(".");
  const PEM = (inside) => `-----BEGIN RSA PRIVATE KEY-----${inside}-----END RSA PRIVATE KEY-----`;
  for (const [text, hidden = text] of [
    ["postgres://app:p@ss@db/shop", "postgres://app:[redacted]@db/shop"],
    ["redis://:ab/cd@db", "redis://:[redacted]@db"],
    [
      "/cb?page=2&access_token=p&token=q&user[password]=r",
      "/cb?page=2&access_token=[redacted]&token=[redacted]&user[password]=[redacted]",
    ],
    ["A=1\nDB_PASSWORD='two words'\nB=2", "A=1\nDB_PASSWORD='[redacted]'\nB=2"],
    [
      String.raw`{"pwd": "a\"b", "n": 1, "jwt": 12, "secret": null}`,
      '{"pwd": "[redacted]", "n": 1, "jwt": [redacted], "secret": null}',
    ],
    ['{"secrets":{"a":["]"]},"n":1}', '{"secrets":[redacted],"n":1}'],
    [JSON.stringify({ body: '{"password":"p","n":1}' }), JSON.stringify({ body: '{"password":"[redacted]","n":1}' })],
    ["Host: h\r\nCookie: a=1; b=2\r\nAccept: x", "Host: h\r\nCookie: [redacted]\r\nAccept: x"],
    [PEM("\nAAAA\n"), PEM("[redacted]")],
    [`sent ${JWT} twice`, "sent [redacted] twice"],
    ["with Bearer abc.def", "with Bearer [redacted]"],
    [
      `use ghp_${"a".repeat(36)}, sk-proj-${"b".repeat(20)}, AKIA${"C".repeat(16)}`,
      "use [redacted], [redacted], [redacted]",
    ],
    ["http://host:8080/users/@ann"],
    ['{"url":"http://host:80","mail":"ann@example.com"}'],
    ["a bad password: too short"],
    ["PasswordError: none\n    at check (/app/password.js:3:1)"],
    ["the Bearer token is missing, and password === other"],
    ["npm_config_user_agent, task-runner-with-a-long-name"],
  ]) {
    it(`inside the string ${JSON.stringify(text)}`, async () => {
      expect(await shown(JSON.stringify(text))).to.equal(JSON.stringify(hidden));
    });
  }

  it("are hidden in a long string where the search ends, and around a difference", async () => {
    const split = `"${PEM("\" + 'A'.repeat(12_300) + \"")} db://app:" + "z".repeat(100) + "@host"`;
    expect(await shown(split)).not.to.include("z");
    const texts = 'const [a, b] = ["one", "two"].map((end) => "-".repeat(50_000) + "&api_key=plum" + end);';
    expect(await reportOf(`${texts} assert(a === b);`)).not.to.include("plum");
  });

  describe("of the environment", () => {
    beforeEach(() => Object.assign(process.env, { A_FLAVOUR: "plum-jam", A_TOKEN: "test" }));
    afterEach(() => ["A_FLAVOUR", "A_TOKEN"].forEach((name) => delete process.env[name]));
    const setUp = `${NO} const { env } = process, app = { settings: env };`;

    for (const call of [
      "assert(env.NO_PORT)",
      "assert(!app)",
      "assert(no(new Proxy(env, {})))",
      "assert(0, 'm', app)",
      "assert(app === { settings: { A_FLAVOUR: '' } })",
      "nodeAssert.deepStrictEqual(app, { settings: {} })",
      "nodeAssert.deepStrictEqual(env, {}, 'differs')",
    ]) {
      it(`show as its keys alone: ${call}`, async () => {
        const { message, stack } = await errorOf(setUp + call);
        expect(message + stack)
          .to.match(/Environment { .*A_FLAVOUR, /)
          .and.not.include("plum-jam");
      });
    }

    it("are hidden in a value that is made from the whole environment, and when no values are recorded", async () => {
      process.env.ASSERTSITE_REPORT = "full";
      const made = "no(Object.values(env), JSON.stringify(env), { ...env }, Object.entries(process.env))";
      const report = await reportOf(`${setUp} assert(${made});`).finally(() => delete process.env.ASSERTSITE_REPORT);
      expect(report).not.to.include("plum-jam");
      const { stack } = await errorOf(`${setUp} nodeAssert.deepStrictEqual([[[app]]], []);`, { values: false });
      expect(stack).not.to.include("plum-jam");
    });

    it("are not cut out of other words", async () => {
      const report = await reportOf(`${setUp} assert(no(env, env.A_TOKEN), "the latest plum-jam, or a test");`);
      expect(report).to.include("the latest plum-jam, or a [redacted]");
    });
  });

  it("do not hide the value of an ordinary setting where it appears in other text", async () => {
    const setUp = `${NO} const request = { credentials: "include", cookie: { sameSite: "strict" } }, mode = "strict";`;
    expect(await reportOf(`${setUp} assert(no(request, mode), "must include cors");`))
      .to.include("must include cors")
      .and.match(/mode += "strict"/);
  });

  describe("in a message's template substitutions", () => {
    const setUp =
      'const password = "plum", user = { name: "ann", password, apiKey: () => password }, hasPassword = true;';
    for (const [message, expected] of [
      ["`${user.name} has ${password}`", "ann has [redacted]"],
      ["`${user?.password} ${user['password']} ${user.apiKey()}`", "[redacted] [redacted] [redacted]"],
      ["`${password.length} ${hasPassword} ${user.passwordError}`", "4 true undefined"],
      ["`${user.none ?? password} ${password.trim()} ${password ? 'set' : 'unset'}`", "[redacted] [redacted] set"],
      ['() => "bad " + password + "!"', "bad [redacted]!"],
      ["new RangeError(`bad ${JSON.stringify(user.password)}`)", "bad [redacted]"],
    ]) {
      it(`are hidden while building, in every integration: ${message}`, async () => {
        const project = new Project();
        const file = project.path("a.js");
        const source = `import { invariant } from "assertsite";
          print(thrownBy(() => { ${setUp} invariant(!user.name, ${message}); }).message.split(/\\n| \\[assertsite/)[0]);`;
        for (const [integration, compile] of Object.entries(integrations)) {
          for (const mode of ["debug", "release"]) {
            const printed = await execute(await compile(source, file, { root: project.root, mode }), file);
            expect(printed, `${integration}, ${mode}`).to.deep.equal([expected]);
          }
        }
      });
    }

    it("include the keys and tokens of the environment in a release build", async () => {
      const code = `const { SHOP_KEY } = process.env, item = { KEY: "k" };
        invariant(0, \`\${process.env.SHOP_KEY} \${SHOP_KEY} \${process.env.SHOP_KEYBOARD} \${item.KEY}\`);`;
      expect(await reportOf(code, { mode: "release" })).to.match(/^\[redacted] \[redacted] undefined k /);
    });

    it("follow the option redact", async () => {
      const code = 'const ssn = "one1", password = "two2"; invariant(0, `${ssn} ${password}`);';
      expect(await reportOf(code, { mode: "release", redact: ["ssn"] })).to.match(/^\[redacted] \[redacted] /);
      expect(await reportOf(code, { mode: "release", redact: false })).to.match(/^one1 two2 /);
    });
  });

  it("are hidden in a request and a response", async () => {
    const report = await reportOf(`${NO}
      const request = new Request("https://example.com/?api_key=one1", { headers: { authorization: "Bearer two2" } });
      const response = new Response("", { headers: { "set-cookie": "id=three; Path=/" } });
      assert(no(request, response));`);
    expect(report)
      .to.include("example.com")
      .and.not.match(/one1|two2|three|u001b/);
  });

  it("are hidden wherever else they appear, and kept in the failure", async () => {
    const { message, stack, failure } = await errorOf(`${NO}
      const password = "opensesame", early = password, line = "say " + password, seen = { [password]: 1 };
      assert(no(early, line, seen, password), "wrong: " + password, [password]);`);
    expect(message).to.include("wrong: [redacted]\n").and.include('"say [redacted]"');
    expect(message + stack).to.not.include("opensesame");
    expect(failure.values.find(({ expression }) => expression === "password").value).to.equal("opensesame");
  });

  it("are hidden in a detail and a message of any type, with no transform too", async () => {
    for (const options of [{}, null]) {
      expect(await reportOf("assert(0, { apiKey: 'one1' }, { cookie: 'two2' })", options)).to.not.match(/one1|two2/);
    }
  });

  it("cause Node's own text to be left out of an adopted call's error", async () => {
    const setUp = 'const password = "one1", deep = (p) => ({ a: { b: { c: { d: { password: p + "1" } } } } });';
    const calls = ["equal(password, deep)", "match(password, /x/)", 'deepStrictEqual(deep("one"), deep("two"))'];
    calls.push('deepStrictEqual(deep("one"), deep("two"), "differs")', 'strictEqual(password, "", "differs")');
    calls.push('deepEqual(["db://a:one" + "1@h"], [], "differs")');
    for (const call of calls) {
      for (const values of [true, false]) {
        const { message, stack } = await errorOf(`${setUp} nodeAssert.${call};`, { values });
        expect(message + stack, call)
          .to.include("a.js:2:")
          .and.not.match(/one1|two1/);
      }
    }
    expect(await reportOf("const n = 1; nodeAssert.strictEqual(n, 2);")).to.include("1 !== 2");
  });

  it("are hidden in the log's reports, counts and traces", async () => {
    const log = await logOf(`const password = "one1";
      for (let i = 0; i < 10; i++) assert(!password, "bad " + password);
      trace("sent", { cookie: "two2" });`);
    expect(log)
      .to.include("Failed 10 times: bad [redacted]")
      .and.include("sent")
      .and.not.match(/one1|two2/);
  });

  it("are hidden in what a guard prints, which shows a thrown message only once", async () => {
    const project = new Project({
      "package.json": { type: "module" },
      "test/a.js": `import { assert } from "assertsite";
        import { deepStrictEqual } from "node:assert";
        const password = "one" + 1;
        it("swallows", () => { try { assert(!password, "bad " + password); } catch {} });
        it("compares", () => { deepStrictEqual({ password }, {}, "differs"); });
        it("throws its own", () => { assert(!password, new RangeError("mine")); });`,
    });
    const { output } = await project.run("mocha", [
      "--require",
      "assertsite/register",
      "--require",
      "assertsite/mocha",
    ]);
    expect(output).to.include('allow({ expression: "!password" })').and.not.include("one1");
    expect(output.match(/mine/g)).to.have.length(1);
  });

  describe("the redact option", () => {
    it("adds whole words", async () => {
      const secret = ["ssn", "userSSN", "SSNList", "ssns", "card_number", "暗証番号", "password"];
      const redact = ["ssn", "cardNumber", "暗証番号", "(.*"];
      expect(await hiddenAmong([...secret, "className", "card"], { redact })).to.deep.equal(secret);
    });

    it("turns off all redaction when it is false", async () => {
      expect(await hiddenAmong(["password"], { redact: false })).to.deep.equal([]);
      expect(await shown("new URL('a://b:c@d')", { redact: false })).to.equal("URL { a://b:c@d }");
    });

    it("reaches every kind of check, the log and traces", async () => {
      const setUp = 'const ssn = "one1", person = { ssn };';
      const calls = [
        "invariant(!ssn)",
        "unreachable(ssn)",
        "fail('m', person)",
        "verify(!ssn)",
        "nodeAssert.equal(ssn, 0)",
      ];
      for (const call of calls) expect(await reportOf(setUp + call, { redact: ["ssn"] }), call).to.not.include("one1");
      const log = await logOf(`${setUp} assert(!ssn); trace("sent", person);`, { redact: ["ssn"] });
      expect(log).to.include("sent").and.not.include("one1");
    });
  });
});
