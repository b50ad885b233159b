/** Asking about the elements of a page. */
import type { DomNode } from "html-to-text";

export function attributesOf(node: DomNode): Record<string, string | undefined> {
  return (node.attribs ?? {}) as Record<string, string | undefined>;
}

export function attribute(node: DomNode, name: string): string {
  return attributesOf(node)[name]?.trim() ?? "";
}

/** The value that an element's own style gives a property, in lower case. The last one wins. */
export function styleOf(node: DomNode, property: string): string {
  const declarations = attribute(node, "style")
    .toLowerCase()
    .replace(/\/\*.*?(?:\*\/|$)|"[^"]*"|'[^']*'/gs, "")
    .split(";")
    .map((declaration) => declaration.split(/[:!]/).map((word) => word.trim()))
    .filter(([name]) => name === property);
  const important = declarations.findLast(([, , rank]) => rank === "important");
  return (important ?? declarations.at(-1))?.[1] ?? "";
}

/** In doubt it is not: hiding the text is worse than showing too much. */
export function isHidden(node: DomNode): boolean {
  const display = styleOf(node, "display");
  if (display ? display === "none" : attributesOf(node).hidden !== undefined) return true;
  const isVisible = (inner: DomNode): boolean => styleOf(inner, "visibility") === "visible";
  return styleOf(node, "visibility") === "hidden" && !findDescendant(node, isVisible);
}

/** A node's own words: its text, or an image's description. */
export function shownOf(node: DomNode): string {
  return node.type === "text" ? (node.data ?? "").trim() : attribute(node, "alt");
}

export function hasWords(node: DomNode): boolean {
  return findDescendant(node, (inner) => shownOf(inner) !== "") !== undefined;
}

export function wordsOf(root: DomNode): string {
  let text = "";
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (node.type === "text") text += node.data ?? "";
    if (node.type === "tag") for (const child of node.children.toReversed()) waiting.push(child);
  }
  return text.replace(/\s+/g, " ").trim();
}

export function findDescendant(
  node: DomNode,
  test: (node: DomNode) => boolean,
): DomNode | undefined {
  const waiting = [node];
  for (const { children } of waiting) {
    for (const child of children) {
      if (test(child)) return child;
      if (child.type === "tag") waiting.push(child);
    }
  }
  return undefined;
}
