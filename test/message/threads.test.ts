import fc from "fast-check";
import { readHeader } from "../../src/message/header.ts";
import { bufferSource } from "../../src/message/source.ts";
import { arrangeThreads, threadFacts } from "../../src/message/threads.ts";

/** From `b:a`, a message with the id b that follows a, to its number after a dot for each level. */
function outline(messages: string) {
  const facts = messages.split(" ").map((message, index) => {
    const [id, ancestors = ""] = message.split(":");
    return { number: index + 1, id: id || undefined, ancestors: [...ancestors], clock: index };
  });
  return arrangeThreads(facts)
    .map(({ number, depth }) => ".".repeat(depth) + number)
    .join(" ");
}

test.each([
  ["replies follow their parent", "a b c:a d:ac e:a", "1 .3 ..4 .5 2"],
  ["a reply may be older than its parent", "b:a c a", "2 3 .1"],
  ["a missing parent is passed over", "a b c:ax", "1 .3 2"],
  ["others may know where a missing parent belongs", "a c:x d:ax", "1 .2 .3"],
  ["replies to a missing message stay together", "a:x b c:x", "1 3 2"],
  ["a second message with one id stays with the first", "a b a c:a", "1 .3 .4 2"],
  ["a loop is cut", "a:b b:a", "2 .1"],
  ["a message is not its own parent", "a b:ab", "1 .2"],
  ["messages without ids are unrelated", ": :", "1 2"],
])("%s", (_title, messages, expected) => {
  expect(outline(messages)).toBe(expected);
});

test.each([
  ["References: <a>\n <b\n c>\nIn-Reply-To: <a>", ["<a>", "<bc>"]],
  ["References: <a>\nIn-Reply-To: <b>", ["<a>", "<b>"]],
  ["In-Reply-To: Message from Ada <ada@example.org> of Monday <b>", ["<b>"]],
  ["In-Reply-To: your message", []],
])("the ancestors in %j are %j", (text, ancestors) => {
  expect(threadFacts(1, readHeader(bufferSource(Buffer.from(text)))).ancestors).toEqual(ancestors);
});

test("a chain of any depth is arranged", () => {
  const chain = Array.from({ length: 100_000 }, (_, number) => ({
    number,
    id: String(number),
    ancestors: [String(number - 1)],
    clock: -number,
  }));
  expect(arrangeThreads(chain).at(-1)).toEqual({
    number: 99_999,
    depth: 99_999,
    isLast: true,
    root: 0,
  });
});

test("whatever the references, each message is listed once, at most a level below the last", () => {
  const id = fc.constantFrom(..."abcdefgh");
  const message = fc.record({ id, ancestors: fc.array(id, { maxLength: 4 }), clock: fc.nat(5) });
  const property = fc.property(fc.array(message, { maxLength: 9 }), (messages) => {
    const entries = arrangeThreads(messages.map((facts, number) => ({ ...facts, number })));
    expect(entries.map(({ number }) => number).sort()).toEqual([...messages.keys()]);
    entries.forEach(({ depth }, index) => {
      expect(depth).toBeLessThanOrEqual((entries[index - 1]?.depth ?? -1) + 1);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  "<a@x> (message from <b@y>)",
  "<a@x> (from (one) Bo <b@y> \\) <c@z>)",
  '<a@x>; from "Bo <b@y>"',
  "Bo <b@y>'s message <a@x>",
  "(see <a@x>)",
])("In-Reply-To: %s names <a@x>", (text) => {
  const header = readHeader(bufferSource(Buffer.from(`In-Reply-To: ${text}\n\n`)));
  expect(threadFacts(1, header).ancestors).toEqual(["<a@x>"]);
});
