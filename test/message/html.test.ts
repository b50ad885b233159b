import fc from "fast-check";
import { DEEPEST, shallow } from "../../src/message/html/nesting.ts";
import { renderHtml } from "../../src/message/html/render.ts";

test.each([
  ["a link that says itself", '<a href="https://a.example/">a.example</a>', "a.example\n"],
  ["a link with nothing to show", 'x<a href="x:y"> <img width=1 height=1></a>', "x\n"],
  ["a link that is an image", '<a href="x:y"><img src="i"></a>', "[image] [1]\n\n[1] x:y\n"],
  ["such a link with a title", '<a href="x:y" title="Pay"><img></a>', "[Pay] [1]\n\n[1] x:y\n"],
  [
    "powers",
    "10<sup>6</sup> 2<sup>n+1</sup> 1<sup>st</sup> A<sup>®</sup>",
    "10^6 2^(n+1) 1st A®\n",
  ],
  ["struck text", "<s>40</s> <del>30</del> <strike></strike>20", "~~40~~ ~~30~~ 20\n"],
  [
    "text struck by its style",
    '<p style="text-decoration: line-through">40</p>20',
    "~~40~~\n\n20\n",
  ],
  ["a Roman list past 3999", '<ol type="I" start="10000"><li>a</ol>', " 10000. a\n"],
  ["a lettered list from 0", '<ol type="a" start="0"><li>a<li>b</ol>', " 0. a\n 1. b\n"],
  ["a list with no proper start", '<ol type="i" start="x"><li>a</ol>', " i. a\n"],
  ["one address twice", '<a href="x:y">a</a> <a href="x:y">b</a>', "a [1] b [1]\n\n[1] x:y\n"],
  ["cells that hold blocks", "<table><tr><td><div>a</div><td><div>b</div></table>", "a\nb\n"],
  ["the padding of a preview", "<p>a</p><p>&zwnj;&nbsp;&#847; &zwnj;</p><p>b</p>", "a\n\nb\n"],
  ["text after the body", "<body><p>a</p></body>footer", "a\n\nfooter\n"],
  ["a head that is not closed", "<head><title>t</title><p>a", "a\n"],
])("HTML with %s", (_, html, text) => {
  expect(renderHtml(html, 78)).toBe(text);
});

test.each([
  ["display:none", false],
  ["color:red; DISPLAY : None !important; display:block", false],
  ["visibility: hidden", false],
  ["backface-visibility:hidden", true],
  ["-webkit-backface-visibility: hidden; overflow: hidden", true],
  ["mso-display:none", true],
  ["display:none; display:block", true],
  ["/* ;display:none; */ color:red", true],
])("text with the style %s is shown: %s", (style, isShown) => {
  expect(renderHtml(`a<p style="${style}">b</p>c`, 78)).toBe(isShown ? "a\n\nb\n\nc\n" : "ac\n");
});

test.each([
  ["no headings", "<tr><td>Tea<td>2<tr><td>Biscuits<td>10", ["Tea       2", "Biscuits  10"]],
  ["wide letters", "<tr><td>緑茶<td>2<tr><td>Cocoa<td>3", ["緑茶   2", "Cocoa  3"]],
  [
    "paragraphs and links in its cells",
    '<tr><th><p>Item</p><th>m<sup>2</sup><tr><td><a href="x:y">Rug</a><td><div>4</div>',
    ["Item     m^2", "Rug [1]  4", "", "[1] x:y"],
  ],
  [
    "cells that span",
    "<caption>Bill</caption><tr><td rowspan=2>Mon<td>Tea<td>2<tr><td>Jam<td>3<tr><td colspan=2>Sum<td>5",
    ["Bill", "Mon  Tea  2", "     Jam  3", "Sum       5"],
  ],
  [
    "headings and too much text",
    "<tr><th>What<th>Cost<tr><td>A rug that is much too long for the room<td>90",
    ["What                      Cost", "A rug that is much too    90", "long for the room"],
  ],
  ["a hidden row", "<tr><td>a<td>b<tr hidden><td>x<td>y<tr><td>cc<td>d", ["a   b", "cc  d"]],
  ["words between its cells", "<tr>lost<td>a<td>b<tr><td>cc<td>d", ["losta  b", "cc  d"]],
])("a table with %s", (_, rows, lines) => {
  expect(renderHtml(`<table>${rows}</table>`, 30).trimEnd().split("\n")).toEqual(lines);
});

test.each(["<font>", "<div>", "<table><tr><td>", "<ul><li>", '<b style="border:none">', "<p><i>"])(
  "text after thousands of %s is shown",
  (tags) => {
    const html = `${tags.repeat(2000)}<style>p {}</style><a href="x:y">the last words</a>`;
    expect(renderHtml(html, 78).replace(/\s+/g, " ")).toMatch(/the last words \[1\] \[1\] x:y $/);
  },
);

test("closing tags that match nothing, or that are no tags, leave few open", () => {
  const html = shallow('<b title="></b>"></i><!-- </b> -->'.repeat(3000));
  const closed = html.replace(/"><\/b>"|<!--.*?-->/g, "").split("</b>").length - 1;
  expect(3000 - closed).toBeLessThanOrEqual(DEEPEST);
});

test("a page whose tags close each other is left as it is", () => {
  const html = `<table>${"<tr><td><p>a<p>b<br></p><td>c".repeat(1000)}</table>`;
  expect(shallow(html)).toBe(html);
});

test("no jumble of tags loses a word, or shows one twice", () => {
  const tags = ["table", "tr", "td", "th", "caption", "p", "li", "ol type=i start=-1", "ul", "pre"]
    .concat("td rowspan=2", "td colspan=99", "s", "sup", "a href=x:y", "br", "blockquote")
    .concat('td style="text-decoration:line-through"', "tbody")
    .flatMap((tag) => [`<${tag}>`, `<${tag}>`, `</${tag.split(" ")[0]}>`]);
  const pieces = fc.array(fc.constantFrom(...tags, ..."QQQQQQQQQQQQ"), {
    maxLength: 60,
    size: "max",
  });
  const property = fc.property(pieces, (html) => {
    const count = (text: string) => text.split("Q").length;
    expect(count(renderHtml(`<table><tr><th>${html.join(" ")}`, 40))).toBe(count(html.join("")));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
