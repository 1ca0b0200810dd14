import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { execute } from "../support/execute.js";
import { asText, integrations } from "../support/integrations.js";
import { namesUnder, Project, repository } from "../support/project.js";
import { isFromSources } from "../support/tier.js";

const tree = path.join(repository, "fixtures");
const names = namesUnder(tree)
  .filter((name) => /\.c?[jt]sx?$/.test(name) && !name.startsWith("modules"))
  .sort();

// A run from the sources has to be quick, so it uses one integration.
const integrationNames = isFromSources ? ["babel"] : Object.keys(integrations);

const fenced = (title, language, text) =>
  text ? `## ${title}\n\n\`\`\`\`${language}\n${text.trimEnd()}\n\`\`\`\`\n\n` : "";

describe("fixtures", () => {
  const project = new Project().copy("fixtures");

  for (const name of names) {
    describe(name, () => {
      const file = project.path(name);
      const source = fs.readFileSync(file, "utf8");
      const given = JSON.parse(/^\/\/ options: (.*)/m.exec(source)?.[1] ?? "{}");
      const skipped = /^\/\/ not for: (.*?) \(/m.exec(source)?.[1].split(", ") ?? [];
      const optionsFor = (mode) => ({ adopt: ["node:assert"], ...given, mode, root: project.root });
      const recordPath = path.join(tree, `${name}.md`);

      async function run(integration, options) {
        const compiled = await integrations[integration](source, file, options);
        return { lines: await execute(compiled, file), warnings: compiled.warnings };
      }

      async function record(integration) {
        let text = `# ${name}\n\n${fenced("Input", "tsx", source)}`;
        for (const [mode, title] of Object.entries({ debug: "Debug", release: "Release" })) {
          const { lines, warnings } = await run(integration, optionsFor(mode));
          text += fenced(`${title} output`, "tsx", asText(source, file, optionsFor(mode)).code);
          text += fenced(`${title} warns`, "", warnings.join("\n"));
          text += fenced(`${title} prints`, "", lines.join("\n"));
          if (name.startsWith("same-behaviour")) {
            expect(lines, `${mode} against untransformed`).to.deep.equal((await run(integration, null)).lines).and.not
              .be.empty;
          }
        }
        return `${text.trimEnd()}\n`;
      }

      if (process.env.UPDATE_FIXTURES) before(async () => fs.writeFileSync(recordPath, await record("esbuild")));

      for (const integration of integrationNames.filter((candidate) => !skipped.includes(candidate.split(",")[0]))) {
        it(integration, async () => expect(await record(integration)).to.equal(fs.readFileSync(recordPath, "utf8")));
      }
    });
  }
});
