import { divert } from "../../src/store/journal/plan.ts";

test("a move that is diverted takes its file's next move along, and no other file's", () => {
  const move = (file: string, from: string, to: string) => ({ file, from, to });
  const moves = [
    move("a", "1", "spare"),
    move("b", "2", "1"),
    move("a", "spare", "2"),
    move("c", "1", "3"),
  ];
  divert({ moves }, 0, "other spare");
  divert({ moves }, 1, "9");
  expect(moves.map(({ from, to }) => `${from} > ${to}`)).toEqual([
    "1 > other spare",
    "2 > 9",
    "other spare > 2",
    "1 > 3",
  ]);
});
