import { termsOf } from "../../../src/search/index/terms.ts";

test("characters that a pattern takes for the same give the same terms", () => {
  const termsAround = (character: string) =>
    termsOf(`a${character}b`)
      .split(/[^a-z\d\x80-\uffff]+/)
      .join();
  const unlike: string[] = [];
  for (let code = 0x80; code < 0x1f000; code++) {
    const character = String.fromCodePoint(code);
    const others = [character.toLowerCase(), character.toUpperCase(), character.normalize()];
    const differs = (other: string) =>
      other !== character && termsAround(other) !== termsAround(character);
    if (others.some(differs)) unlike.push(character);
  }
  expect(unlike).toEqual([]);
});
