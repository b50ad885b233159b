/**
 * Matching in time proportional to the text, whatever the pattern. RegExp backtracks, and on a long
 * line even `a.*b.*c` would take it minutes. This is Thompson's construction, with each set of
 * places that the text reaches remembered as a state.
 */
import { fail } from "../../system/errors.ts";
import type { Assertion } from "./tokens.ts";
import type { Tree } from "./tree.ts";

/** Counts such as `(a{999}){999}` multiply the places. */
const MOST_PLACES = 50_000;
/** Past this many, the states are forgotten and learnt afresh, which bounds the memory. */
const MOST_STATES = 2000;
const LINE_FEED = 0x0a;
const WORD_CHARACTER = /[\p{L}\p{N}_]/u;

/** What is on one side of a position in a line. */
type Side = "edge" | "word" | "other";

const HOLDS: Record<Assertion, (before: Side, after: Side) => boolean> = {
  "^": (before) => before === "edge",
  $: (_, after) => after === "edge",
  "\\b": (before, after) => (before === "word") !== (after === "word"),
  "\\B": (before, after) => (before === "word") === (after === "word"),
  "\\b(?=\\w)": (before, after) => before !== "word" && after === "word",
  "\\b(?!\\w)": (before, after) => before === "word" && after !== "word",
};

/** A place in the pattern. One with no `accepts` is passed without taking a character. */
interface Place {
  id: number;
  next: Place[];
  accepts?: (character: string) => boolean;
  assertion?: Assertion;
}

interface State {
  places: Place[];
  before: Side;
  /** The state that follows each character, as far as that is known yet. */
  ascii: (State | undefined)[];
  others: Map<number, State>;
}

const MATCHED = newState([], "edge");

export class Automaton {
  private places = 0;
  private readonly final = this.place([]);
  private readonly first: Place;
  private readonly states = new Map<string, State>();
  private start = newState([], "edge");

  constructor(
    tree: Tree,
    private readonly ignoresCase: boolean,
  ) {
    this.first = this.build(tree, this.final);
  }

  /** Whether there is a match in any of the lines from `start` up to `end`. */
  matches(text: string, start: number, end: number): boolean {
    let state = this.start;
    for (let index = start; index < end; index++) {
      const code = text.codePointAt(index) ?? 0;
      if (code > 0xffff) index++;
      state = (code < 0x80 ? state.ascii[code] : state.others.get(code)) ?? this.learn(state, code);
      if (state === MATCHED) return true;
    }
    return (state.ascii[LINE_FEED] ?? this.learn(state, LINE_FEED)) === MATCHED;
  }

  /** Gives the place at which `tree` starts, where `next` is to follow it. */
  private build(tree: Tree, next: Place): Place {
    switch (tree.kind) {
      case "set":
        return { ...this.place([next]), accepts: this.memberTest(tree) };
      case "assertion":
        return { ...this.place([next]), assertion: tree.source };
      case "sequence":
        return tree.items.reduceRight((after, item) => this.build(item, after), next);
      case "choice":
        return this.place(tree.items.map((item) => this.build(item, next)));
      case "repeat": {
        let start = this.place([next]);
        const isEndless = tree.most === Infinity;
        if (isEndless) start.next.push(this.build(tree.item, start));
        for (let optional = isEndless ? 0 : tree.most - tree.least; optional > 0; optional--) {
          start = this.place([this.build(tree.item, start), next]);
        }
        for (let count = 0; count < tree.least; count++) {
          start = this.place([this.build(tree.item, start)]);
        }
        return start;
      }
    }
  }

  private place(next: Place[]): Place {
    if (this.places === MOST_PLACES) fail(`it has more parts than the limit of ${MOST_PLACES}`);
    return { id: this.places++, next };
  }

  /** Lower case in a pattern always matches upper case too. */
  private memberTest(set: { source: string; isNegated?: boolean }): Place["accepts"] {
    const members = new RegExp(`^[${set.source}]$`, this.ignoresCase ? "iu" : "u");
    return (character) =>
      (members.test(character) || members.test(character.toLowerCase())) !== Boolean(set.isNegated);
  }

  private learn(state: State, code: number): State {
    if (this.states.size > MOST_STATES) {
      this.states.clear();
      this.start = newState([], "edge");
    }
    const following = this.follow(state, String.fromCodePoint(code));
    if (code < 0x80) state.ascii[code] = following;
    else state.others.set(code, following);
    return following;
  }

  private follow(state: State, character: string): State {
    // So that CRLF mail matches as LF mail does.
    if (character === "\r") return state;
    const side = character === "\n" ? "edge" : WORD_CHARACTER.test(character) ? "word" : "other";

    const reached = new Set([this.first, ...state.places]);
    const moved = new Set<Place>();
    for (const { next, accepts, assertion } of reached) {
      const passes = accepts?.(character) ?? (!assertion || HOLDS[assertion](state.before, side));
      if (passes) for (const place of next) (accepts ? moved : reached).add(place);
    }
    if (reached.has(this.final)) return MATCHED;
    if (side === "edge") return this.start;

    const places = [...moved].sort((a, b) => a.id - b.id);
    const key = side + places.map(({ id }) => id).join();
    const following = this.states.get(key) ?? newState(places, side);
    this.states.set(key, following);
    return following;
  }
}

function newState(places: Place[], before: Side): State {
  return { places, before, ascii: new Array<State | undefined>(0x80), others: new Map() };
}
