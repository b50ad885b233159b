import { fail } from "../../system/errors.ts";
import { malformed, type Token } from "./tokens.ts";

const DEEPEST = 200;

export type Tree =
  | Extract<Token, { kind: "set" | "assertion" }>
  | { kind: "sequence"; items: Tree[] }
  | { kind: "choice"; items: Tree[] }
  | { kind: "repeat"; item: Tree; least: number; most: number };

/** A back-reference becomes the empty sequence, for a tree cannot express one. */
export function parseTree(tokens: readonly Token[]): Tree {
  const rest = tokens.toReversed();
  const choice = (depth: number): Tree => {
    const items = [sequence(depth)];
    while (rest.at(-1)?.kind === "or") {
      rest.pop();
      items.push(sequence(depth));
    }
    return { kind: "choice", items };
  };
  const sequence = (depth: number): Tree => {
    const items: Tree[] = [];
    while (!["or", "close", undefined].includes(rest.at(-1)?.kind)) items.push(repeated(depth));
    return { kind: "sequence", items };
  };
  const repeated = (depth: number): Tree => {
    let item = atom(depth);
    for (let next = rest.at(-1); next?.kind === "repeat"; next = rest.at(-1)) {
      rest.pop();
      depth = deeper(depth);
      item = { kind: "repeat", item, least: next.least, most: next.most };
    }
    return item;
  };
  const atom = (depth: number): Tree => {
    const token = rest.pop();
    if (token?.kind === "set" || token?.kind === "assertion") return token;
    if (token?.kind === "reference") return { kind: "sequence", items: [] };
    const group = token?.kind === "open" ? choice(deeper(depth)) : malformed();
    return rest.pop()?.kind === "close" ? group : malformed();
  };
  const tree = choice(0);
  return rest.length === 0 ? tree : malformed();
}

function deeper(depth: number): number {
  return depth < DEEPEST ? depth + 1 : fail(`it is nested deeper than the limit of ${DEEPEST}`);
}

/**
 * Words of which any match must hold one, in some letter case; undefined if there are none such.
 * They have no white space, so the fold of a header field never falls within one.
 */
export function requiredWords(tree: Tree): string[] | undefined {
  switch (tree.kind) {
    case "set":
    case "assertion":
      return undefined;
    case "repeat":
      return tree.least > 0 ? requiredWords(tree.item) : undefined;
    case "choice": {
      const branches = tree.items.map(requiredWords);
      return branches.every((words) => words !== undefined) ? branches.flat() : undefined;
    }
    case "sequence": {
      const spelled = tree.items.map((item) => (item.kind === "set" && item.literal) || " ");
      const runs = (spelled.join("").match(/\S+/g) ?? []).map((word) => [word]);
      const options = [...runs, ...tree.items.map(requiredWords)].filter((words) => !!words);
      return options.sort((a, b) => shortest(b) - shortest(a))[0];
    }
  }
}

function shortest(words: string[]): number {
  return words.reduce((least, { length }) => Math.min(least, length), Infinity);
}
