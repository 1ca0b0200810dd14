// Runs the recipes of docs/production.md with the real Sentry and OpenTelemetry SDKs, inside a request to a server on
// 127.0.0.1. The transport and the exporters keep everything in memory, so nothing is sent anywhere.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { production, Project, repository } from "../support/project.js";
import { filesOfSection } from "../support/recipes.js";

// Each line of the report about `seat` contains "at ", which Sentry takes for the start of a stack frame.
const SEATS = `import { assert } from "assertsite";
export function book(seat, row) {
  assert(seat > 0, "no seat\\n    at all");
  assert(row > 0);
}
export const rebook = (seat, row) => book(seat, row);`;

// The request's data comes from the environment, because Sentry sends the source lines around each frame.
const PRIVATE = "plumjam";
const SERVER = `import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
export async function duringRequest(action) {
  const { PRIVATE } = process.env;
  const server = createServer(async (request, response) => {
    action(await text(request));
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const response = await fetch(\`http://127.0.0.1:\${server.address().port}/login/\${PRIVATE}?name=\${PRIVATE}\`, {
    method: "POST",
    headers: { "x-name": PRIVATE, cookie: "name=" + PRIVATE },
    body: JSON.stringify({ password: PRIVATE }),
  });
  await response.text();
  server.close();
}`;

const recipeIn = (title) => filesOfSection("docs/production.md", title)["report.js"];

/** Runs `setup`, `recipe` and `main` with the packages of `folder`. Returns the JSON that `main` prints last. */
async function runRecipe(recipe, { folder = "reporters", setup, main }) {
  const project = new Project({
    "package.json": { type: "module" },
    "assertsite.config.json": { observe: true },
    "seats.js": SEATS,
    "server.js": SERVER,
    "setup.js": setup,
    "report.js": recipe,
    "main.js": `import "./setup.js";
      import "./report.js";
      import { book, rebook } from "./seats.js";
      import { duringRequest } from "./server.js";
      ${main}`,
  });
  const modules = install(path.join(repository, "test/packages", folder));
  for (const scope of fs.readdirSync(modules).filter((name) => name.startsWith("@"))) {
    project.link(`node_modules/${scope}`, path.join(modules, scope));
  }
  const env = { ...production.env, PRIVATE };
  const { stdout } = await project.succeed(process.execPath, ["--import", "assertsite/register", "main.js"], { env });
  return JSON.parse(stdout.trim().split("\n").at(-1));
}

for (const [tracing, tracesSampleRate] of [
  ["off", undefined],
  ["on", 1],
]) {
  describe(`the Sentry recipe, with tracing ${tracing}`, () => {
    let envelopes, reports, ordinaryEvent;

    before(async function () {
      this.timeout(300_000);
      envelopes = await runRecipe(recipeIn("Sentry"), {
        setup: `import * as Sentry from "@sentry/node";
          export const envelopes = [];
          const transport = () => ({ send: async (envelope) => (envelopes.push(envelope), {}), flush: async () => true });
          Sentry.init({ dsn: "http://key@127.0.0.1/1", transport, tracesSampleRate: ${tracesSampleRate} });`,
        main: `import * as Sentry from "@sentry/node";
          import { envelopes } from "./setup.js";
          await duringRequest((body) => {
            console.log(body);
            Sentry.setUser({ username: process.env.PRIVATE });
            for (let i = 0; i < 1000; i++) book(0, 1);
            for (let i = 0; i < 10; i++) (i ? rebook : book)(1, 0);
            Sentry.captureException(new Error("ordinary"));
          });
          await Sentry.flush();
          console.log(JSON.stringify(envelopes.filter(([, [[{ type }]]]) => type === "event")));`,
      });
      const events = envelopes.map(([, [[, event]]]) => event);
      reports = events.filter(({ fingerprint }) => fingerprint);
      ordinaryEvent = events.find(({ fingerprint }) => !fingerprint);
    });

    const exceptionOf = (event) => event.exception.values[0];

    it("sends one event for each report, with the count, and one fingerprint for each site", () => {
      const countsBySite = {};
      for (const event of reports) {
        const { count } = event.extra;
        const [id] = event.fingerprint;
        (countsBySite[id] ??= []).push(count);
        expect(exceptionOf(event).value).to.include(`${count > 1 ? `(failed ${count} times)` : ""} [assertsite:${id}]`);
      }
      expect(Object.values(countsBySite).map((counts) => counts.sort((a, b) => a - b))).to.have.deep.members([
        [1, 10, 100, 1000],
        [1, 10],
      ]);
    });

    it("keeps the report's text, and has only real frames, with the user's function on top", () => {
      const exceptions = reports.map(exceptionOf);
      expect(exceptions.map(({ value }) => value).join()).to.include("seats.js:3:3 in book\n  seat > 0\n    seat = 0");
      for (const { stacktrace } of exceptions) {
        expect(stacktrace.frames.at(-1).function).to.equal("book");
        for (const { filename } of stacktrace.frames) expect(filename).to.match(/\.js$|^node:/);
      }
    });

    it("sends no request data, and leaves other events as they are", () => {
      const reportEnvelopes = envelopes.filter(([, [[, event]]]) => event !== ordinaryEvent);
      expect(JSON.stringify(reportEnvelopes)).to.include("seat > 0").and.not.include(PRIVATE);
      for (const field of ["request", "transaction", "user", "breadcrumbs"]) {
        expect(JSON.stringify(ordinaryEvent[field]), field).to.include(PRIVATE);
      }
    });
  });
}

const OPENTELEMETRY_SDKS = [
  { version: 2, folder: "reporters", logsApi: "@opentelemetry/api-logs" },
  { version: 3, folder: "reporters-otel-3", logsApi: "@opentelemetry/api" },
];

for (const { version, folder, logsApi } of OPENTELEMETRY_SDKS) {
  describe(`the OpenTelemetry recipe, with version ${version} of the SDK`, () => {
    let exported;

    before(async function () {
      this.timeout(300_000);
      // The manual says which package these two names come from in each version.
      const recipe = recipeIn("OpenTelemetry").replace(
        'import { logs, metrics, SeverityNumber } from "@opentelemetry/api";',
        `import { metrics } from "@opentelemetry/api"; import { logs, SeverityNumber } from "${logsApi}";`,
      );
      exported = await runRecipe(recipe, {
        folder,
        setup: `import { context, metrics, trace } from "@opentelemetry/api";
        import { logs } from "${logsApi}";
        import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
        import { InMemoryLogRecordExporter, LoggerProvider, SimpleLogRecordProcessor } from "@opentelemetry/sdk-logs";
        import * as sdk from "@opentelemetry/sdk-metrics";
        import { AlwaysOffSampler, TracerProvider } from "@opentelemetry/sdk-trace";
        export const logExporter = new InMemoryLogRecordExporter();
        export const metricExporter = new sdk.InMemoryMetricExporter(sdk.AggregationTemporality.CUMULATIVE);
        export const reader = new sdk.PeriodicExportingMetricReader({ exporter: metricExporter });
        const processors = [new SimpleLogRecordProcessor({ exporter: logExporter })];
        logs.setGlobalLoggerProvider(new LoggerProvider({ processors }));
        metrics.setGlobalMeterProvider(new sdk.MeterProvider({ readers: [reader] }));
        context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
        trace.setGlobalTracerProvider(new TracerProvider({ sampler: new AlwaysOffSampler() }));`,
        main: `import { trace } from "@opentelemetry/api";
        import { logExporter, metricExporter, reader } from "./setup.js";
        let span;
        await duringRequest(() => trace.getTracer("app").startActiveSpan("request", (active) => {
          span = active.spanContext();
          for (let i = 0; i < 25; i++) book(0, 1);
        }));
        await reader.forceFlush();
        for (let i = 0; i < 5; i++) book(1, 1);
        await reader.forceFlush();
        const records = logExporter.getFinishedLogRecords().map(({ eventName, body, attributes, spanContext }) => (
          { eventName, body, attributes, traceId: spanContext.traceId }
        ));
        console.log(JSON.stringify({ span, records, counters: metricExporter.getMetrics().at(-1).scopeMetrics[0].metrics }));`,
      });
    });

    it("emits a log record for each report, even in a request that is not sampled", () => {
      const { span, records } = exported;
      expect(span.traceFlags).to.equal(0);
      expect(records.map(({ attributes }) => attributes["assertsite.count"])).to.deep.equal([1, 10]);
      for (const { eventName, body, attributes, traceId } of records) {
        expect([eventName, traceId]).to.deep.equal(["assertsite.failure", span.traceId]);
        expect(body).to.include(`[assertsite:${attributes["assertsite.id"]}]\n  seats.js:3:3 in book`);
        expect(attributes["exception.stacktrace"]).to.match(/seat = 0\n {4}at book /);
      }
    });

    it("exports the runs and failures of each site as counters", () => {
      const failingId = exported.records[0].attributes["assertsite.id"];
      const points = exported.counters.flatMap(({ descriptor, isMonotonic, dataPoints }) => {
        expect(isMonotonic).to.equal(true);
        return dataPoints.map(({ attributes, value }) => {
          return `${descriptor.name} of ${attributes["assertsite.id"] === failingId ? "seat" : "row"}: ${value}`;
        });
      });
      expect(points).to.have.members([
        "assertsite.runs of seat: 30",
        "assertsite.runs of row: 30",
        "assertsite.failures of seat: 25",
        "assertsite.failures of row: 0",
      ]);
    });
  });
}
