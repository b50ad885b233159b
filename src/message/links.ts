/** The links of one message, with the numbers that its text gives them. */

/** A bare address in text, with the number before it if it is a footnote. */
const ADDRESS =
  /(?:^ {0,8}\[(\d{1,4})\]:? {1,8}<?)?\b((?:(?:https?|ftp):\/\/|mailto:|www\.)[^\s<>"\u3000-\u303f\uff01-\uff0f]+)/gim;
const PUNCTUATION = /[.,;:!?'*)\]}\u2019\u201d\u00bb]{1,8}$/;

export class Links {
  /** Those that a page hides behind words, in the order of their numbers. */
  readonly hidden = new Map<string, number>();
  /** Those that the text spells out, with the number of any that is a footnote. */
  private readonly spelled = new Map<string, number>();

  /** Gives the number that is to stand for an address. */
  hide(address: string): number {
    const number = this.hidden.get(address) ?? this.hidden.size + 1;
    this.hidden.set(address, number);
    return number;
  }

  note(address: string, number = 0): void {
    this.spelled.set(address, this.spelled.get(address) || number);
  }

  findIn(text: string): void {
    for (const [, label, word = ""] of text.matchAll(ADDRESS)) {
      this.note(withoutPunctuation(word).replace(/^(?=www\.)/i, "http://"), Number(label ?? 0));
    }
  }

  /** Each address by its number, in order. Those that the text has none for come last. */
  all(): Map<number, string> {
    const all = new Map(Array.from(this.hidden, ([address, number]) => [number, address]));
    const rest: string[] = [];
    for (const [address, number] of this.spelled) {
      // A page's own footnotes are found again in its text.
      if (this.hidden.has(address) || all.get(number)?.includes(address)) continue;
      if (number === 0 || all.has(number)) rest.push(address);
      else all.set(number, address);
    }
    const numbered = [...all].sort(([a], [b]) => a - b);
    const next = (numbered.at(-1)?.[0] ?? 0) + 1;
    return new Map([
      ...numbered,
      ...rest.map((address, index) => [next + index, address] as const),
    ]);
  }
}

/** Takes off the end of the sentence, and any bracket that the address did not open itself. */
function withoutPunctuation(word: string): string {
  const bare = word.replace(PUNCTUATION, "");
  const unclosed = bare.split(/[([{]/).length - bare.split(/[)\]}]/).length;
  const closers = /^[)\]}]*/.exec(word.slice(bare.length))?.[0] ?? "";
  return bare + closers.slice(0, Math.max(unclosed, 0));
}
