// Which scripts each framework compiles, and which of them become one module.
import type { Component, ComponentPart } from "../../core/components/component.ts";
import { endOfCode } from "./code.ts";
import { Markup, type Block, type Framework } from "./markup.ts";

const EXTENSIONS = new Map<string, ComponentPart["extension"]>([
  ["js", "js"],
  ["javascript", "js"],
  ["module", "js"],
  ["jsx", "jsx"],
  ["ts", "ts"],
  ["typescript", "ts"],
  ["tsx", "tsx"],
]);

const extensionOf = ({ attributes }: Block): ComponentPart["extension"] | undefined =>
  EXTENSIONS.get((attributes.get("lang") || attributes.get("type") || "js").replace(/^(text|application)\//, ""));

const leftAlone = (script: Block, obstacle: ComponentPart["obstacle"]): ComponentPart => ({
  scripts: [script],
  extension: "js",
  template: [],
  obstacle,
});

/** Scripts that are sent to the browser as they are written. One that holds data has no asserts. */
function inline(scripts: Block[]): ComponentPart[] {
  return scripts.filter(extensionOf).map((script) => leftAlone(script, "unbundledScript"));
}

function vueOrSvelte(text: string, framework: Framework): Component {
  const { blocks, code, lostAt } = new Markup(text, framework);
  const all = blocks.filter(({ name }) => name === "script");
  const own = all.filter(({ parents }) => parents.length === 0);
  const others = inline(all.filter(({ parents }) => parents.length > 0));
  const extensions = own.map(extensionOf);
  if (extensions.includes(undefined)) {
    return { parts: [...own.map((script) => leftAlone(script, "unsupportedLanguage")), ...others], lostAt };
  }

  const isInstance = ({ attributes }: Block): boolean =>
    framework === "vue" ? attributes.has("setup") : !attributes.has("module") && attributes.get("context") !== "module";
  // A template in a language such as Pug has no part that is known not to be code.
  const template = blocks.find(({ name, parents }) => name === "template" && parents.length === 0);
  const styles = framework === "vue" ? blocks.filter(({ name }) => name === "style") : [];
  const bound = styles.flatMap(({ start, end }) =>
    [...text.slice(start, end).matchAll(/(?<=v-bind\(\s*["']?)(?![\s"'])[^;}\n]*/g)].map(
      ({ 0: { length }, index }) => ({
        start: start + index,
        end: start + index + length,
      }),
    ),
  );
  const part: ComponentPart = {
    scripts: own.map((script) => ({ ...script, isInstance: isInstance(script) })),
    extension: extensions.find((extension) => extension !== "js") ?? "js",
    template: template?.attributes.has("src") ? "elsewhere" : [...code, ...bound, ...(template ? [template] : [])],
  };
  return { parts: [part, ...others], lostAt };
}

const NOT_BUNDLED_IN = new Set(["svg", "template", "noscript"]);

const isBundled = ({ attributes, parents }: Block): boolean =>
  [...attributes].every(([name, value]) => name === "type" && value === "module") &&
  !parents.some((name) => NOT_BUNDLED_IN.has(name));

/** Astro's older compiler lets anything but an element or code come first. Its newer one takes only plain text. */
const TO_FRONTMATTER = /^(?:<!--(?:(?!-->)[^])*-->|<(?![A-Za-z/>]|!--)|[^<{])*?---/;

function astro(text: string): Component {
  const start = TO_FRONTMATTER.exec(text)?.[0].length;
  const frontmatter = start === undefined ? [] : [{ start, end: endOfCode(text, start, "---") }];
  const { blocks, code, lostAt } = new Markup(text, "astro", frontmatter[0]?.end);
  const scripts = blocks.filter(({ name }) => name === "script");
  const parts: ComponentPart[] = [
    { scripts: frontmatter, extension: "ts", template: code },
    ...scripts.filter(isBundled).map((script): ComponentPart => ({ scripts: [script], extension: "ts", template: [] })),
    ...inline(scripts.filter((script) => !isBundled(script))),
  ];
  return { parts, lostAt };
}

/** Nothing for a file that is no component. */
export function componentOf(path: string, text: string): Component | undefined {
  const framework = /\.(vue|svelte|astro)$/.exec(path)?.[1] as Framework | undefined;
  if (!framework) return undefined;
  return framework === "astro" ? astro(text) : vueOrSvelte(text, framework);
}
