// Failing checks on DOM nodes, and the reports that they must give in Chromium, jsdom and happy-dom alike.
import { expect } from "chai";

const LOGIN = '<form><input name="user" value="ann"><input type="password" value="hunter2"></form>';

/** Each case has the page's markup, the code to run, and the lines of the report after the condition. */
const CASES = {
  "shows two elements that were compared": [
    '<ul><li id="one">x</li><li id="two" class="on">y</li></ul>',
    'const [first, second] = document.querySelectorAll("li"); assert(first === second);',
    ['first = <li id="one">x</li>', 'second = <li id="two" class="on">y</li>'],
  ],
  "does not say that an element and its clone look alike": [
    "<p>x</p>",
    'const p = $("p"), copy = p.cloneNode(true); assert(p === copy);',
    ["p = <p>x</p>", "copy = <p>x</p>"],
  ],
  "shows the element that holds a property": [
    "<button disabled>Pay</button>",
    'const button = $("button"); assert(!button.disabled);',
    ["button.disabled = true", "button = <button disabled>Pay</button>"],
  ],
  "leaves out indentation, and escapes what would read as markup": [
    `<p title='a "b"'>\n  <b>1 &lt; 2</b>\n  <br><!--end-->\n</p>`,
    'const p = $("p"); assert(!p);',
    ['p = <p title="a &quot;b&quot;"><b>1 &lt; 2</b><br><!--end--></p>'],
  ],
  "shows a text node, a fragment and an SVG element": [
    '<svg><circle r="1"></circle></svg>',
    `const nodes = [document.createTextNode("hi"), document.createDocumentFragment(), $("circle")];
     nodes[1].append(document.createElement("hr"));
     assert(!nodes);`,
    ['nodes = [#text "hi", DocumentFragment <hr>, <circle r="1"></circle>]'],
  ],
  "shows the DOM's lists": [
    '<p class="a b"><i>1</i></p>',
    'const lists = [$("p").classList, $("p").children, document.querySelectorAll("i")]; assert(!lists);',
    ['lists = [DOMTokenList ["a", "b"], HTMLCollection [<i>1</i>], NodeList [<i>1</i>]]'],
  ],
  "shows a form whose controls are named like its properties": [
    '<form><select name="childNodes"><option>a</option></select><input name="localName"></form>',
    'const form = $("form"); assert(!form);',
    ['form = <form><select name="childNodes"><option>a</option></select><input name="localName"></form>'],
  ],
  "hides a password field's value attribute": [
    LOGIN,
    'const form = $("form"); assert(!form);',
    ['form = <form><input name="user" value="ann"><input type="password" value="[redacted]"></form>'],
  ],
  "hides what was typed into a password field": [
    LOGIN,
    'const field = $("[type=password]"); field.value = "typed"; assert(field.value === "");',
    ["field.value = [redacted]"],
  ],
  "hides a typed password that appears before its form does": [
    "",
    `const form = document.createElement("form"), no = () => false;
     form.innerHTML = '<input type="password">';
     const text = (form.firstChild.value = "typed");
     assert(no(text, form));`,
    ["text = [redacted]", 'form = <form><input type="password"></form>'],
  ],
  "hides attributes and fields with a secret's name, and secrets in a URL": [
    '<p data-api-key="k1" data-key="7"><input name="csrf_token" value="k2"><a href="/?access_token=k3">go</a></p>',
    'const p = $("p"); assert(!p);',
    [
      'p = <p data-api-key="[redacted]" data-key="7"><input name="csrf_token" value="[redacted]">' +
        '<a href="/?access_token=[redacted]">go</a></p>',
    ],
  ],
  "keeps a label that mentions a password": [
    "<label>Password: <b>required</b></label>",
    'const label = $("label"); assert(!label);',
    ["label = <label>Password: <b>required</b></label>"],
  ],
  "cuts a deep tree": [
    "<div><div><div><div><div>deep</div></div></div></div></div>",
    'const div = $("div"); assert(!div);',
    ["div = <div><div><div><div>…</div></div></div></div>"],
  ],
  "cuts a large tree without serialising it": [
    `<ul>${"<li>item</li>".repeat(2000)}</ul>`,
    `const list = $("ul"), { prototype } = document.defaultView.Element;
     const original = Object.getOwnPropertyDescriptors(prototype);
     let visits = 0;
     for (const key of ["outerHTML", "innerHTML"]) Object.defineProperty(prototype, key, { get: () => (visits = Infinity) });
     prototype.getAttributeNames = function () { visits++; return original.getAttributeNames.value.call(this); };
     try {
       assert(!list);
     } finally {
       for (const key of ["outerHTML", "innerHTML", "getAttributeNames"]) Object.defineProperty(prototype, key, original[key]);
       if (visits === 0 || visits > 100) throw new Error(visits + " elements were visited");
     }`,
    [`list = ${`<ul>${"<li>item</li>".repeat(40)}`.slice(0, 400)}…`],
  ],
};

/** A module whose export `reportsIn(document)` runs every case, and returns the message of each one's error. */
export const DOM_CHECKS = `import { assert } from "assertsite";
export function reportsIn(document) {
  const $ = (selector) => document.querySelector(selector);
  const cases = [${Object.values(CASES).map(([html, code]) => `() => { document.body.innerHTML = ${JSON.stringify(html)}; ${code} }`)}];
  return cases.map((run) => { try { run(); } catch (error) { return error.message; } });
}`;

/** Defines a test for each case. `getReports` returns the result of `reportsIn`. */
export function itReportsDomNodes(getReports) {
  let reports;
  before(async () => (reports = await getReports()));
  for (const [index, [title, [, , expected]]] of Object.entries(CASES).entries()) {
    it(title, () => {
      const lines = reports[index].split("\n").map((line) => line.trim().replace(/ +=/, " ="));
      expect(lines.slice(3), reports[index]).to.deep.equal(expected);
    });
  }
}
