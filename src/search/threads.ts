/** Conversations, as References and In-Reply-To tell them. Nothing here recurses: chains are long. */
import { parseDate } from "../message/date-parser.ts";
import type { Header } from "../message/header.ts";

const MESSAGE_ID = /<[^<>]+>/g;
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
  message: ThreadFacts | undefined;
  parent: Node | undefined;
  /** Some node higher in its tree: the short cut of union-find. */
  above: Node | undefined;
  replies: Present[] | undefined;
}

type Present = Node & { message: ThreadFacts };

/**
 * Lists each conversation as a tree, the oldest first, with replies in the order of their dates.
 * A message whose parent is missing hangs from its nearest ancestor; with none, it has depth 0.
 */
export function arrangeThreads(messages: readonly ThreadFacts[]): ThreadEntry[] {
  const conversations = new Map<Node, Present[]>();
  for (const node of linkByReferences(messages).sort(byDate)) {
    const parent = nearestPresent(node);
    const top = topOf(node);
    if (parent) (parent.replies ??= []).push(node);
    else if (conversations.has(top)) conversations.get(top)?.push(node);
    else conversations.set(top, [node]);
  }

  const entries: ThreadEntry[] = [];
  const waiting: { node: Present; depth: number; isLast: boolean }[] = [];
  const queue = (siblings: Present[] | undefined, depth: number): void =>
    siblings
      ?.reverse()
      .forEach((node, index) => waiting.push({ node, depth, isLast: index === 0 }));
  for (const starters of conversations.values()) {
    const root = starters[0]?.message.number ?? 0;
    queue(starters, 0);
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { node, depth, isLast } = next;
      entries.push({ number: node.message.number, depth, isLast, root });
      queue(node.replies, depth + 1);
    }
  }
  return entries;
}

export function threadFacts(number: number, header: Header): ThreadFacts {
  const references = idsIn(header.get("References"));
  const repliedTo = idsIn(header.get("In-Reply-To"));
  // Old mailers put an address before the id in In-Reply-To, so References is trusted more.
  const parent = repliedTo.length === 1 || references.length === 0 ? repliedTo.at(-1) : undefined;
  if (parent !== undefined && !references.includes(parent)) references.push(parent);
  return {
    number,
    id: idsIn(header.get("Message-ID"))[0],
    ancestors: references,
    clock: parseDate(header.get("Date") ?? "", EPOCH)?.clock ?? UNDATED,
  };
}

function idsIn(text: string | undefined): string[] {
  if (text === undefined) return [];
  // A slice would keep the whole header in memory, where split and join make a new string.
  return ` ${text} `.split(/\s+/).join("").match(MESSAGE_ID) ?? [];
}

function linkByReferences(messages: readonly ThreadFacts[]): Present[] {
  const byId = new Map<string, Node>();
  const nodeFor = (id: string): Node => {
    let node = byId.get(id);
    if (!node) byId.set(id, (node = newNode(undefined)));
    return node;
  };
  const nodes = messages.map((message) => {
    const node = newNode(message);
    if (message.id !== undefined && !byId.has(message.id)) byId.set(message.id, node);
    return node;
  });

  // What a message says of its own parent counts for more than what others say of it.
  for (const node of nodes) {
    const parent = node.message.ancestors.findLast((id) => id !== node.message.id);
    // Failing that, a second message with one id stays with the first.
    const id = parent ?? node.message.id;
    if (id !== undefined) adopt(nodeFor(id), node);
  }
  for (const { ancestors } of messages) {
    let child: Node | undefined;
    for (const id of ancestors.toReversed()) {
      const parent = nodeFor(id);
      if (child) adopt(parent, child);
      child = parent;
    }
  }
  return nodes;
}

function newNode<Message extends ThreadFacts | undefined>(
  message: Message,
): Node & { message: Message } {
  return { message, parent: undefined, above: undefined, replies: undefined };
}

/** Does nothing if the child has a parent, or if this would close a loop. */
function adopt(parent: Node, child: Node): void {
  if (!child.parent && topOf(parent) !== child) child.parent = child.above = parent;
}

function topOf(start: Node): Node {
  let node = start;
  while (node.above) node = node.above = node.above.above ?? node.above;
  return node;
}

/** Shortens the way through the missing messages, for the next that passes. */
function nearestPresent(node: Node): Node | undefined {
  let found = node.parent;
  while (found && !found.message) found = found.parent;
  for (let step = node.parent; step && step !== found;) {
    const next: Node | undefined = step.parent;
    step.parent = found;
    step = next;
  }
  return found;
}

function byDate({ message: a }: Present, { message: b }: Present): number {
  return a.clock - b.clock || a.number - b.number;
}
