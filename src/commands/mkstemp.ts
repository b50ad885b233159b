import { closeSync } from "node:fs";
import { defineCommand } from "../switches/command.ts";
import { anyWord, value } from "../switches/declare.ts";
import { errorCode, fail, systemReason } from "../system/errors.ts";
import { below, open } from "../system/files.ts";
import { uniqueName } from "../system/temporary.ts";

const RANDOM_LENGTH = 6;
const MOST_TRIES = 100;

export const mkstemp = defineCommand({
  summary: "create a temporary file and print its name",
  usage: "[switches]",
  switches: {
    directory: value("", "takes the directory to create it in", { accepts: anyWord }),
    prefix: value("", "takes the start of its name", { accepts: anyWord }),
    suffix: value("", "takes the end of its name", { accepts: anyWord }),
  },
  run({ switches: { directory = "", prefix = "", suffix = "" } }, mh) {
    const start = directory.replace(/[^/]$/, "$&/") + prefix;
    for (let tries = 1; ; tries++) {
      const name = start + uniqueName().slice(0, RANDOM_LENGTH) + suffix;
      try {
        closeSync(open(below(mh.cwd, name), "wx"));
      } catch (error) {
        const code = errorCode(error);
        if (code === "EEXIST" && tries < MOST_TRIES) continue;
        if (code === undefined) throw error;
        fail(systemReason(code));
      }
      mh.stdout.line(name);
      return;
    }
  },
});
