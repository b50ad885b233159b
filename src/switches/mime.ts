/** The switches that choose a MIME message and its parts. */
import { fileOrDash, list, sets, toggle, value } from "./declare.ts";

export const fileSwitch = value("file", "read this file; - is standard input", {
  accepts: fileOrDash,
});

export const partSwitches = {
  part: list("number", "take only this part"),
  type: list("content", "take only parts of this type"),
};

export const preferenceSwitches = {
  prefer: list("content", "put this type first among alternatives", { origin: "nmh" }),
  noprefer: sets("prefer", [] as string[], "forget the preferences so far", { origin: "nmh" }),
};

export const decryptSwitch = toggle("look inside signed and encrypted parts (the default)", {
  origin: "ours",
  minimum: 3,
});
