/* eslint-disable @typescript-eslint/no-require-imports -- `import` would load them at start */
/**
 * Every package, and every part of Node that is slow to load, behind a call that loads it on first
 * use. The build bundles each package named here as a chunk of its own.
 */
import type * as ChildProcess from "node:child_process";
import type * as Crypto from "node:crypto";
import type * as Dns from "node:dns";
import type * as Http from "node:http";
import type * as Https from "node:https";
import type * as Net from "node:net";
import type * as Os from "node:os";
import type * as Tls from "node:tls";
import type * as Tty from "node:tty";
import type * as V8 from "node:v8";
import type * as WorkerThreads from "node:worker_threads";
import type * as EastAsianWidth from "get-east-asian-width";
import type * as HtmlToText from "html-to-text";
import type Ical from "ical.js";
import type Iconv from "iconv-lite";
import type Micromatch from "micromatch";
import type WriteFileAtomic from "write-file-atomic";
import type Yargs from "yargs/yargs";
import type { Running } from "./loader/chunk-loader.ts";

interface LockAddon {
  /** Throws EAGAIN if the lock is held. A length of 0 is the whole file. */
  tryLock(fd: number, offset: number, length: number, exclusive: boolean): void;
}

interface WindowsZones {
  supplemental: {
    windowsZones: {
      mapTimezones: { mapZone: Record<"_other" | "_type" | "_territory", string> }[];
    };
  };
}

export interface ManualPage {
  /** As `man` knows it. */
  name: string;
  section: number;
  summary: string;
  text: string;
  roff: string;
}

export const library = {
  childProcess: () => require("node:child_process") as typeof ChildProcess,
  crypto: () => require("node:crypto") as typeof Crypto,
  dns: () => require("node:dns") as typeof Dns,
  http: () => require("node:http") as typeof Http,
  https: () => require("node:https") as typeof Https,
  net: () => require("node:net") as typeof Net,
  os: () => require("node:os") as typeof Os,
  tls: () => require("node:tls") as typeof Tls,
  tty: () => require("node:tty") as typeof Tty,
  v8: () => require("node:v8") as typeof V8,
  workerThreads: () => require("node:worker_threads") as typeof WorkerThreads,

  eastAsianWidth: () => require("get-east-asian-width") as typeof EastAsianWidth,
  htmlToText: () => require("html-to-text") as typeof HtmlToText,
  ical: () => require("ical.js") as typeof Ical,
  iconv: () => require("iconv-lite") as typeof Iconv,
  lockAddon: () => require("fs-native-extensions/binding") as LockAddon,
  micromatch: () => require("micromatch") as typeof Micromatch,
  windowsZones: () => require("cldr-core/supplemental/windowsZones.json") as WindowsZones,
  writeFileAtomic: () => require("write-file-atomic") as typeof WriteFileAtomic,
  yargs: () => require("yargs/yargs") as typeof Yargs,

  // The build makes these, so only the bundle has them.
  bundle: () => require("mmh:bundle") as Running,
  manual: () => require("mmh:manual") as ManualPage[],
  licences: () => require("mmh:licences") as string,
};
