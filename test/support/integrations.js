// Compiles one file through each integration, with the real compiler or bundler. Each function takes the source text,
// the file's path and assertsite's options. If the options are null, the file is compiled without assertsite.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import babelPlugin from "assertsite/babel-plugin";
import esbuildPlugin from "assertsite/esbuild";
import rollupPlugin from "assertsite/rollup";
import { createTransformer } from "assertsite/ts-transformer";
import { transform } from "assertsite/transform";
import { isFromSources, needsBuild } from "./tier.js";

// Each compiler is required when it is first used. An `import` would also scan all 9 MB of TypeScript for its exports.
const require = createRequire(import.meta.url);
export const { resolve } = require;

/** Runs `action`, and returns its result with what it passed to `console.warn`. */
export function collectWarnings(action) {
  const { warn } = console;
  const warnings = [];
  console.warn = (text) => warnings.push(text.replace(/^assertsite: /, ""));
  try {
    return { ...action(), warnings };
  } finally {
    console.warn = warn;
  }
}

export function withBabel(source, filename, options, { plugins = [], presets = [], ...rest } = {}) {
  return collectWarnings(() =>
    require("@babel/core").transformSync(source, {
      filename,
      configFile: false,
      babelrc: false,
      sourceType: filename.endsWith(".cjs") ? "script" : "module",
      plugins: [...plugins, ...(options ? [[babelPlugin, options]] : [])],
      presets: [
        ...presets,
        ...(/\.[cm]?tsx?$/.test(filename) ? [resolve("@babel/preset-typescript")] : []),
        ...(filename.endsWith("x") ? [resolve("@babel/preset-react")] : []),
      ],
      ...rest,
    }),
  );
}

export function withTypeScript(source, fileName, options, compilerOptions = {}) {
  return collectWarnings(() => {
    const { outputText, sourceMapText } = require("typescript").transpileModule(source, {
      fileName,
      compilerOptions: { target: "es2022", module: "preserve", jsx: "react", allowJs: true, ...compilerOptions },
      transformers: { before: options ? [createTransformer(options)] : [] },
    });
    return { code: outputText, map: sourceMapText && JSON.parse(sourceMapText) };
  });
}

export async function withEsbuild(source, file, options) {
  needsBuild();
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, source);
  const { outputFiles, warnings } = await require("esbuild").build({
    entryPoints: [file],
    write: false,
    logLevel: "silent",
    target: "es2022",
    plugins: options ? [esbuildPlugin(options)] : [],
  });
  return {
    code: outputFiles[0].text,
    warnings: warnings.filter((w) => w.pluginName === "assertsite").map((w) => w.text),
  };
}

/** Returns the output of the bundler plugin alone, with types and JSX not yet compiled. Warnings are strings. */
export function asText(source, file, options) {
  // The bundler plugins load files from dist/. `assertsite/transform` makes the same edits without them.
  if (isFromSources) return withTransformFunction(source, file, options);
  const warnings = [];
  const context = { warn: ({ message }) => warnings.push(message) };
  const result = rollupPlugin(options).transform.handler.call(context, source, file);
  return { code: result?.code ?? source, map: result?.map, isChanged: Boolean(result), warnings };
}

function withTransformFunction(source, filename, options) {
  const result = transform(source, { ...options, filename });
  const code = result?.code ?? source;
  return {
    code,
    map: result?.map,
    isChanged: code !== source,
    warnings: (result?.warnings ?? []).map(describeWarning),
  };
}

/** The same text that the other integrations print. */
const describeWarning = ({ file, line, column, message, code }) => `${file}:${line}:${column}: ${message} [${code}]`;

const commonjs = (result) => ({ ...result, isCommonJs: true });

/** Wraps an integration so that it detects a coverage tool, and therefore emits code that adds no branches. */
export const covered =
  (compile) =>
  async (...args) => {
    process.env.NYC_CONFIG = "{}";
    try {
      return await compile(...args);
    } finally {
      delete process.env.NYC_CONFIG;
    }
  };

const onePerKind = { babel: withBabel, typescript: withTypeScript, esbuild: withEsbuild };

/** One integration of each kind. A run from the sources has to be quick, so it uses only Babel. */
export const mainIntegrations = isFromSources ? { babel: withBabel } : onePerKind;

/** Every integration, and the variants that compile the emitted code further or run under a coverage tool. */
export const integrations = {
  ...onePerKind,
  "babel to CommonJS": (...args) =>
    commonjs(withBabel(...args, { plugins: [resolve("@babel/plugin-transform-modules-commonjs")] })),
  "babel to ES5": (...args) =>
    commonjs(withBabel(...args, { presets: [[resolve("@babel/preset-env"), { targets: "ie 11" }]] })),
  "typescript to CommonJS": (...args) => commonjs(withTypeScript(...args, { module: "commonjs", target: "es2015" })),
};
for (const name of ["babel to ES5", "typescript to CommonJS", "esbuild"])
  integrations[`${name}, covered`] = covered(integrations[name]);

/** Finds and decodes the call sites in the code of some compilation results. */
export function sitesIn(results) {
  const literal = /(['"`])\[\\?"\w{8}\\?",\\?"(?:\\.|(?!\1).)*\1/g;
  return results
    .flatMap(({ code }) => code.match(literal) ?? [])
    .map((text) => JSON.parse(new Function(`return ${text}`)()))
    .map(([id, file, line, column, name, expression]) => ({ id, file, line, column, function: name, expression }));
}
