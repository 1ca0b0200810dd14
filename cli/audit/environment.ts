/** `env`, with what makes a Node process take part in the audit that works in `folder`. */
export function auditEnvironment(env: NodeJS.ProcessEnv, folder: string, preload: string): NodeJS.ProcessEnv {
  const flag = `--require ${JSON.stringify(preload)}`;
  const given = env.NODE_OPTIONS ?? "";
  return { ...env, ASSERTSITE_AUDIT: folder, NODE_OPTIONS: given.includes(flag) ? given : `${flag} ${given}`.trim() };
}
