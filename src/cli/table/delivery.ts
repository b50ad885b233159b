import type { Topic } from "./topic.ts";

export const delivery: Topic = {
  mhbuild: async () => (await import("../../commands/mhbuild.ts")).mhbuild,
  mhfixmsg: async () => (await import("../../commands/mhfixmsg.ts")).mhfixmsg,
  sendfiles: async () => (await import("../../commands/sendfiles.ts")).sendfiles,
  viamail: async () => (await import("../../commands/viamail.ts")).viamail,
  slocal: async () => (await import("../../commands/slocal.ts")).slocal,
  rcvtty: async () => (await import("../../commands/rcvtty.ts")).rcvtty,
};
