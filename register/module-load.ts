// The project's only patch of `Module.prototype.load`, the method that Node calls to read and run each required file.
// The method is not documented, but no public hook sees `require` on Node 20.
import Module from "node:module";

/** The parts of Node's module object that the hooks use. */
export interface CommonJsModule {
  parent?: { filename?: string };
  exports: unknown;
  load(path: string): void;
  _compile(text: string, path: string, format?: string): unknown;
}

export const modulePrototype = Module.prototype as unknown as CommonJsModule;

/** Runs around the loading of the file at `path`. It must call `load`, after which `module.exports` is complete. */
export type LoadInterceptor = (module: CommonJsModule, path: string, load: () => void) => void;

/** The outermost comes first. */
const interceptors: LoadInterceptor[] = [];

function patchLoad(): void {
  const { load: originalLoad } = modulePrototype;
  modulePrototype.load = function (path) {
    const loadThrough = ([outermost, ...inner]: LoadInterceptor[]): void =>
      outermost ? outermost(this, path, () => loadThrough(inner)) : originalLoad.call(this, path);
    loadThrough(interceptors);
  };
}

/**
 * Runs `interceptor` for each file that is required from now on, around the interceptors that were added before it.
 *
 *     interceptModuleLoad((module, path, load) => {
 *       load();
 *       console.log(path, Object.keys(module.exports));
 *     });
 */
export function interceptModuleLoad(interceptor: LoadInterceptor): void {
  if (interceptors.length === 0) patchLoad();
  interceptors.unshift(interceptor);
}
