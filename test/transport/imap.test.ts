import fc from "fast-check";
import { escapeFolderName, unescapeFolderName } from "../../src/store/folders/foreign-names.ts";
import { ResponseReader } from "../../src/transport/imap/responses.ts";
import * as imap from "../../src/transport/imap/syntax.ts";

const SEEDED = { seed: 3501, numRuns: 300 };

/** A reader of `text`, which arrives in pieces of the given sizes. */
function readerOf(text: string, sizes = [Infinity]) {
  let [bytes, count] = [Buffer.from(text, "latin1"), 0];
  const read = async () => {
    if (bytes.length === 0) throw new Error("closed");
    const piece = bytes.subarray(0, sizes[count++ % sizes.length]);
    bytes = bytes.subarray(piece.length);
    return piece;
  };
  const host = { env: { TMPDIR: process.env.MMH_TEST_SCRATCH }, cwd: "/" };
  return new ResponseReader(host as never, { host: "server", read } as never, false);
}

const plain = (value: imap.Value): unknown =>
  Array.isArray(value) ? value.map(plain) : imap.textOf(value);

test.each([
  ['* LIST (\\Noselect) "/" [Gmail]', "LIST", [["\\Noselect"], "/", "[Gmail]"]],
  ['* list () NIL "a \\"b\\" \\\\"', "LIST", [[], "NIL", 'a "b" \\']],
  [
    "* 3 FETCH (BODY[HEADER.FIELDS (TO CC)] {2}\r\n)( UID 4)",
    "FETCH",
    [["BODY[HEADER.FIELDS (TO CC)]", ")(", "UID", "4"]],
  ],
  ["m1 OK [COPYUID 1 2:3 4,5] Done {3}", "OK", ["COPYUID", "1", "2:3", "4,5"]],
  ["* STATUS x (MESSAGES 1", "STATUS", ["x", ["MESSAGES", "1"]]],
])("%j", async (line, kind, values) => {
  const response = await readerOf(`${line}\r\n`).next();
  expect([response.kind, plain(response.values)]).toEqual([kind, values]);
});

test("any values come back, however they are spelled and wherever the stream is cut", async () => {
  const bytes = fc.uint8Array().map((array) => Buffer.from(array).toString("latin1"));
  const { value } = fc.letrec((again) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      bytes,
      fc.string(),
      fc.array(again("value"), { maxLength: 4 }),
    ),
  }));
  const spelled = (each): string => {
    if (Array.isArray(each)) return `(${each.map(spelled).join(" ")})`;
    return /^[ -~]*$/.test(each) ? imap.quoted(each) : `{${each.length}}\r\n${each}`;
  };
  const cuts = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
  const property = fc.asyncProperty(value, cuts, async (sent, sizes) => {
    const reader = readerOf(`* 1 FETCH ${spelled([sent])}\r\nm1 OK\r\n`, sizes);
    expect(plain((await reader.next()).values)).toEqual([[sent]]);
    expect(await reader.next()).toMatchObject({ tag: "m1", kind: "OK" });
  });
  await fc.assert(property, SEEDED);
});

test("any line is read to its end, and a status holds nothing that a terminal would obey", async () => {
  const noise = fc.string({ unit: fc.constantFrom(...'()"\\[] \0\x1b\x9bBODY*+1') });
  const property = fc.asyncProperty(noise, async (text) => {
    expect((await readerOf(`* NO ${text}\r\n`).next()).text).not.toMatch(/\p{Cc}/u);
    expect((await readerOf(`* X ${text}\r\n`).next()).kind).toBe("X");
  });
  await fc.assert(property, SEEDED);
});

test.each([
  ["x".repeat(2_000_000), "has no end"],
  [`* X ${"{0}\r\n".repeat(200)}\r\n`, "has no end"],
  [`* X ${"(".repeat(100)}\r\n`, "nested deeper"],
])("limit %#", async (text, complaint) => {
  await expect(readerOf(text, [65536]).next()).rejects.toThrow(complaint);
});

test("names survive modified UTF-7, and the escapes that keep a folder in its place", () => {
  expect(imap.decodeName("~peter/mail/&U,BTFw-/&ZeVnLIqe-&-")).toBe("~peter/mail/台北/日本語&");
  const name = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ unit: fc.constantFrom(..."%2E5./,&- 1") }),
  );
  const property = fc.property(name, (text) => {
    expect(imap.decodeName(imap.encodeName(text))).toBe(text);
    expect(unescapeFolderName(escapeFolderName(text))).toBe(text);
    expect(escapeFolderName(text)).not.toMatch(/^[.,]|^\d*$|[/\p{Cc}]/u);
  });
  fc.assert(property, SEEDED);
});

test("a long set of UIDs is split into short ones that lose none", () => {
  const uids = Array.from(
    { length: 5000 },
    (_, index) => 4_000_000_000 + 3 * index - (index % 2) * 2,
  );
  const sets = [...imap.uidSets(uids)];
  expect(Math.max(...sets.map(({ length }) => length))).toBeLessThan(7000);
  expect(sets.flatMap((set) => imap.expandUidSet(set, 5000))).toEqual(uids);
});
