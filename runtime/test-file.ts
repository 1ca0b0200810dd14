/**
 * Whether a `site.file` is a test's, whose adopted calls are the tests' own checks.
 * A release build and the guards must agree on this, and the runtime is the one folder that both may use.
 */
export const isTestFile = (file: string): boolean => /\.(test|spec)\.[^/]+$|(^|\/)(tests?|__tests__)\//.test(file);
