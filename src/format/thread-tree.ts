/** The branches that `scan -threads` draws before a subject. */

/** Deeper replies stay at this indent, so that their subjects can still be read. */
const DEEPEST_DRAWN = 10;

/** Stands in a line for branches that are not known yet. No message can put one there. */
export const TREE_PLACE = "\0";

const UNICODE = { fork: "├─", last: "└─", trunk: "│ " };
const ASCII = { fork: "|-", last: "`-", trunk: "| " };

/** A function that gives the branches for each message in turn, which must be in display order. */
export function treeDrawer(charset: string): (depth: number, isLast: boolean) => string {
  const { fork, last, trunk } = charset === "UTF-8" ? UNICODE : ASCII;
  /** What stands to the left of the replies at each depth. */
  const indents = ["", ""];
  return (depth, isLast) => {
    if (depth === 0) return "";
    const indent = indents[Math.min(depth, DEEPEST_DRAWN)] ?? "";
    if (depth < DEEPEST_DRAWN) indents[depth + 1] = indent + (isLast ? "  " : trunk);
    return `${indent}${isLast ? last : fork} `;
  };
}
