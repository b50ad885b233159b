/** Conversations, as References and In-Reply-To tell them. Nothing here recurses: chains are long. */
import { parseDate } from "./date-parser.ts";
import type { Header } from "./header.ts";
import { messageIds } from "./tokens.ts";

const UNDATED = Number.MAX_SAFE_INTEGER;
/** What fills in for a year that a date lacks. */
const EPOCH = new Date(0);

export interface ThreadFacts {
  number: number;
  id: string | undefined;
  /** The ids of the messages that it follows, its parent last. */
  ancestors: string[];
  clock: number;
}

export interface ThreadEntry {
  number: number;
  depth: number;
  /** Whether no later message has the same parent. */
  isLast: boolean;
  /** The number of the first entry of its conversation. */
  root: number;
}

/** A message, or an id that is referred to but that no message has. */
interface Node {
  isPresent: boolean;
  number: number;
  clock: number;
  parent: Node | undefined;
  /** Some node higher in its tree: the short cut of union-find. */
  above: Node | undefined;
  replies: Node[] | undefined;
}

/**
 * Lists each conversation as a tree, the oldest first, with replies in the order of their dates.
 * A message whose parent is missing hangs from its nearest ancestor; with none, it has depth 0.
 */
export function arrangeThreads(messages: Iterable<ThreadFacts>): ThreadEntry[] {
  const conversations = new Map<Node, Node[]>();
  for (const node of linkByReferences(messages).sort(byDate)) {
    const parent = nearestPresent(node);
    const top = topOf(node);
    if (parent) (parent.replies ??= []).push(node);
    else if (conversations.has(top)) conversations.get(top)?.push(node);
    else conversations.set(top, [node]);
  }

  const entries: ThreadEntry[] = [];
  const waiting: { node: Node; depth: number; isLast: boolean }[] = [];
  const queue = (siblings: Node[] | undefined, depth: number): void =>
    siblings
      ?.reverse()
      .forEach((node, index) => waiting.push({ node, depth, isLast: index === 0 }));
  for (const starters of conversations.values()) {
    const root = starters[0]?.number ?? 0;
    queue(starters, 0);
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { node, depth, isLast } = next;
      entries.push({ number: node.number, depth, isLast, root });
      queue(node.replies, depth + 1);
    }
  }
  return entries;
}

export function threadFacts(number: number, header: Header): ThreadFacts {
  const references = idsIn(header, "References");
  const repliedTo = idsIn(header, "In-Reply-To");
  // Old mailers put an address before the id in In-Reply-To, so References is trusted more.
  const parent = repliedTo.length === 1 || references.length === 0 ? repliedTo.at(-1) : undefined;
  if (parent !== undefined && !references.includes(parent)) references.push(parent);
  return {
    number,
    id: idsIn(header, "Message-ID")[0],
    ancestors: references,
    clock: parseDate(header.get("Date") ?? "", EPOCH)?.clock ?? UNDATED,
  };
}

function idsIn(header: Header, name: string): string[] {
  const field = header.find(name);
  const ids = field ? messageIds(header.text(field)) : [];
  // A piece of the header would keep all of it in memory, so each id is made a string of its own.
  return ids.map((id) => (/\s/.test(id) ? id.split(/\s+/).join("") : ` ${id}`.slice(1)));
}

/** Links each message as it comes, so that a large folder's facts need not be kept. */
function linkByReferences(messages: Iterable<ThreadFacts>): Node[] {
  const byId = new Map<string, Node>();
  const nodeFor = (id: string): Node => {
    let node = byId.get(id);
    if (!node) byId.set(id, (node = newNode()));
    return node;
  };
  const nodes: Node[] = [];
  const chains: Node[][] = [];
  for (const { number, id, ancestors, clock } of messages) {
    const named = id === undefined ? newNode() : nodeFor(id);
    const node = named.isPresent ? newNode() : named;
    node.isPresent = true;
    node.number = number;
    node.clock = clock;
    nodes.push(node);
    const parent = ancestors.findLast((ancestor) => ancestor !== id);
    // With no parent, a second message with one id stays with the first.
    adopt(parent === undefined ? named : nodeFor(parent), node);
    if (ancestors.length > 1) chains.push(ancestors.map(nodeFor));
  }

  // What others say of a message's parent counts for less than what it says itself.
  for (const chain of chains) {
    let child = chain.pop();
    for (let parent = chain.pop(); parent && child; parent = chain.pop()) {
      adopt(parent, child);
      child = parent;
    }
  }
  return nodes;
}

function newNode(): Node {
  return {
    isPresent: false,
    number: 0,
    clock: UNDATED,
    parent: undefined,
    above: undefined,
    replies: undefined,
  };
}

/** Does nothing if the child has a parent, or if this would close a loop. */
function adopt(parent: Node, child: Node): void {
  if (!child.parent && topOf(parent) !== child) child.parent = child.above = parent;
}

function topOf(start: Node): Node {
  let node = start;
  while (node.above) {
    // Halving the way keeps a long chain from being walked again and again.
    node.above = node.above.above ?? node.above;
    node = node.above;
  }
  return node;
}

/** Shortens the way through the missing messages, for the next that passes. */
function nearestPresent(node: Node): Node | undefined {
  let found = node.parent;
  while (found && !found.isPresent) found = found.parent;
  for (let step = node.parent; step && step !== found;) {
    const next: Node | undefined = step.parent;
    step.parent = found;
    step = next;
  }
  return found;
}

function byDate(a: Node, b: Node): number {
  return a.clock - b.clock || a.number - b.number;
}
