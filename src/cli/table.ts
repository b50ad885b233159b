/** The one table behind dispatch, the list of commands, installing and the manual. */
import type { Command } from "../switches/command.ts";

/** Commands by name. Each is loaded only when it is run. */
type Topic = Record<string, () => Promise<Command>>;

export const TOPICS: Record<string, Topic> = {
  Reading: {
    inc: async () => (await import("../commands/inc.ts")).inc,
    mhsync: async () => (await import("../commands/mhsync.ts")).mhsync,
    msgchk: async () => (await import("../commands/msgchk.ts")).msgchk,
    scan: async () => (await import("../commands/scan.ts")).scan,
    show: async () => (await import("../commands/show.ts")).show,
    next: async () => (await import("../commands/show.ts")).next,
    prev: async () => (await import("../commands/show.ts")).prev,
    mhl: async () => (await import("../commands/mhl.ts")).mhl,
  },
  "Searching and sorting": {
    pick: async () => (await import("../commands/pick.ts")).pick,
    sortm: async () => (await import("../commands/sortm.ts")).sortm,
    mark: async () => (await import("../commands/mark.ts")).mark,
    new: async () => (await import("../commands/new.ts")).newCommand,
    fnext: async () => (await import("../commands/new.ts")).fnext,
    fprev: async () => (await import("../commands/new.ts")).fprev,
    unseen: async () => (await import("../commands/new.ts")).unseen,
  },
  Filing: {
    refile: async () => (await import("../commands/refile.ts")).refile,
    rmm: async () => (await import("../commands/rmm.ts")).rmm,
    mhrules: async () => (await import("../commands/mhrules.ts")).mhrules,
    anno: async () => (await import("../commands/anno.ts")).anno,
    burst: async () => (await import("../commands/burst.ts")).burst,
    packf: async () => (await import("../commands/packf.ts")).packf,
  },
  Folders: {
    folder: async () => (await import("../commands/folder.ts")).folder,
    folders: async () => (await import("../commands/folder.ts")).folders,
    flist: async () => (await import("../commands/flist.ts")).flist,
    flists: async () => (await import("../commands/flist.ts")).flists,
    rmf: async () => (await import("../commands/rmf.ts")).rmf,
    mhpath: async () => (await import("../commands/mhpath.ts")).mhpath,
  },
  MIME: {
    mhshow: async () => (await import("../commands/mhshow.ts")).mhshow,
    mhlist: async () => (await import("../commands/mhlist.ts")).mhlist,
    mhstore: async () => (await import("../commands/mhstore.ts")).mhstore,
    mhn: async () => (await import("../commands/mhn.ts")).mhn,
    mhbuild: async () => (await import("../commands/mhbuild.ts")).mhbuild,
    mhfixmsg: async () => (await import("../commands/mhfixmsg.ts")).mhfixmsg,
    mhical: async () => (await import("../commands/mhical.ts")).mhical,
  },
  Writing: {
    comp: async () => (await import("../commands/comp.ts")).comp,
    repl: async () => (await import("../commands/repl.ts")).repl,
    forw: async () => (await import("../commands/forw.ts")).forw,
    dist: async () => (await import("../commands/dist.ts")).dist,
    whatnow: async () => (await import("../commands/whatnow.ts")).whatnow,
    whatnow2: async () => (await import("../commands/whatnow2.ts")).whatnow2,
    prompter: async () => (await import("../commands/prompter.ts")).prompter,
  },
  Sending: {
    send: async () => (await import("../commands/send.ts")).send,
    whom: async () => (await import("../commands/whom.ts")).whom,
    ali: async () => (await import("../commands/ali.ts")).ali,
    mhmail: async () => (await import("../commands/mhmail.ts")).mhmail,
    sendfiles: async () => (await import("../commands/sendfiles.ts")).sendfiles,
    viamail: async () => (await import("../commands/viamail.ts")).viamail,
    post: async () => (await import("../commands/post.ts")).post,
    spost: async () => (await import("../commands/post.ts")).spost,
  },
  "Signing and encrypting": {
    mhsign: async () => (await import("../commands/mhsign.ts")).mhsign,
    mhpgp: async () => (await import("../commands/mhpgp.ts")).mhpgp,
  },
  Delivery: {
    slocal: async () => (await import("../commands/slocal.ts")).slocal,
    rcvstore: async () => (await import("../commands/rcvstore.ts")).rcvstore,
    rcvpack: async () => (await import("../commands/rcvpack.ts")).rcvpack,
    rcvdist: async () => (await import("../commands/rcvdist.ts")).rcvdist,
    rcvtty: async () => (await import("../commands/rcvtty.ts")).rcvtty,
  },
  "Settings and helpers": {
    "install-mh": async () => (await import("../commands/install-mh.ts")).installMh,
    mhlogin: async () => (await import("../commands/mhlogin.ts")).mhlogin,
    mhparam: async () => (await import("../commands/mhparam.ts")).mhparam,
    fmttest: async () => (await import("../commands/fmttest.ts")).fmttest,
    fmtdump: async () => (await import("../commands/fmtdump.ts")).fmtdump,
    ap: async () => (await import("../commands/ap.ts")).ap,
    dp: async () => (await import("../commands/dp.ts")).dp,
    mkstemp: async () => (await import("../commands/mkstemp.ts")).mkstemp,
  },
};

export const COMMANDS: ReadonlyMap<string, () => Promise<Command>> = new Map(
  Object.values(TOPICS).flatMap((topic) => Object.entries(topic)),
);
