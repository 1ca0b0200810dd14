// The recipes of docs/production.md, against the real reporters. What those would send stays in memory.
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { production, Project, repository } from "../support/project.js";
import { filesOfSection } from "../support/recipes.js";

const ORDERS = `import { assert } from "assertsite";
export function ship(order) {
  assert(order.buyer.length < 5, "long name");
  assert(order.address.street);
}
export const reship = (order) => ship(order);`;

/** `start` sets the reporter up, and `sent` is what it would have sent. */
async function reported(title, start, sent, around = "use()") {
  const project = new Project({
    "package.json": { type: "module" },
    "assertsite.config.json": { observe: true },
    "orders.js": ORDERS,
    ...filesOfSection("docs/production.md", title),
    "main.js": `import { ship, reship } from "./orders.js"; import "./report.js";
      ${start}
      const order = { buyer: ["Ada", "Lovelace"].join(" ") };
      function use() { ship(order); for (let i = 0; i < 9; i++) reship(order); }
      ${around};
      console.log(JSON.stringify(${sent}));`,
  });
  const modules = install(path.join(repository, "test/packages/reporters"));
  for (const scope of ["@sentry", "@opentelemetry"]) project.link(`node_modules/${scope}`, path.join(modules, scope));
  const { stdout } = await project.succeed(
    process.execPath,
    ["--import", "assertsite/register", "main.js"],
    production,
  );
  expect(stdout).not.to.include("Ada Lovelace");
  return JSON.parse(stdout);
}

describe("an observer", () => {
  it("gives Sentry one issue for each site, with the user's function on top", async () => {
    const start = `import * as Sentry from "@sentry/node";
      const events = [];
      const send = async ([, items]) => (events.push(...items.filter(([{ type }]) => type === "event").map(([, event]) => event)), {});
      Sentry.init({ dsn: "http://key@127.0.0.1/1", transport: () => ({ send, flush: async () => true }) });`;
    const events = await reported("Sentry", start, "(await Sentry.flush(), events)");
    const exceptions = events.map(({ exception }) => exception.values[0]);
    expect(new Set(events.map(({ fingerprint }) => fingerprint.join())).size).to.equal(2);
    expect(exceptions.map(({ stacktrace }) => stacktrace.frames.at(-1).function)).to.deep.equal(Array(4).fill("ship"));
    expect(exceptions.map(({ value }) => value).join()).to.match(/orders\.js:3:3 in ship[^]*order\.buyer\.length = 12/);
  }).timeout(300_000);

  it("gives OpenTelemetry a span for each site, under the active one", async () => {
    const start = `import { trace } from "@opentelemetry/api";
      import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-node";
      const exporter = new InMemorySpanExporter();
      new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();`;
    const sent =
      "exporter.getFinishedSpans().map((span) => [span.name, !!span.parentSpanContext, span.events[0].attributes])";
    const spans = await reported(
      "OpenTelemetry",
      start,
      sent,
      'trace.getTracer("app").startActiveSpan("request", use)',
    );
    expect([spans.length, new Set(spans.map(([name]) => name)).size]).to.deep.equal([4, 2]);
    for (const [, hasParent, attributes] of spans) {
      expect([hasParent, /\n {4}at (\w+)/.exec(attributes["exception.stacktrace"])[1]]).to.deep.equal([true, "ship"]);
    }
  }).timeout(300_000);
});
