// `node scripts/mocha-with.js NAME=value …` is `NAME=value mocha …`, which Windows has no form of.
const [setting] = process.argv.splice(2, 1);
const [name, value] = setting.split("=");
process.env[name] = value;

await import("mocha/bin/mocha.js");
