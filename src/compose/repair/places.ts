import type { EditablePart } from "../../message/mime/editable.ts";

export interface Place {
  part: EditablePart;
  /** As mhlist gives it. That of the whole message is empty. */
  number: string;
  parent?: Place;
}

/** The parts that may be altered: not those of an enclosed message, nor those under a signature. */
export function placesIn(part: EditablePart, number = "", parent?: Place): Place[] {
  const place = { part, number, parent };
  const { type, children } = part;
  if (!/^multipart\/(?!signed$|encrypted$)/.test(type)) return [place];
  const inner = children.flatMap((child, index) => {
    const ordinal = type === "multipart/alternative" ? children.length - index : index + 1;
    return placesIn(child, number === "" ? String(ordinal) : `${number}.${ordinal}`, place);
  });
  return [place, ...inner];
}
