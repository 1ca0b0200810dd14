// Next asks the registry for newer versions of itself, and has no switch for that.
const { fetch } = globalThis;

globalThis.fetch = (resource, options) =>
  /^https?:\/\/(?!127\.0\.0\.1[:/]|localhost[:/])/.test(resource.url ?? resource)
    ? Promise.reject(new Error("The tests stay on this machine."))
    : fetch(resource, options);
