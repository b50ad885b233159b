import { warningOrThrow } from "../../src/store/messages/unreadable.ts";

const failure = (code: string) => Object.assign(new Error(code), { code });

test("a message that has gone is passed over", () => {
  expect(warningOrThrow("message 3", failure("ENOENT"))).toBe(
    "unable to read message 3: No such file or directory, continuing...",
  );
});

test("a failure of the disk stops the search or the sort", () => {
  expect(() => warningOrThrow("message 3", failure("EIO"))).toThrow(
    "unable to read message 3: Input/output error",
  );
});
