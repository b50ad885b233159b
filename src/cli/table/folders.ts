import type { Topic } from "./topic.ts";

export const folders: Topic = {
  folder: async () => (await import("../../commands/folder.ts")).folder,
  folders: async () => (await import("../../commands/folder.ts")).folders,
  flist: async () => (await import("../../commands/flist.ts")).flist,
  flists: async () => (await import("../../commands/flist.ts")).flists,
  new: async () => (await import("../../commands/new.ts")).newCommand,
  fnext: async () => (await import("../../commands/new.ts")).fnext,
  fprev: async () => (await import("../../commands/new.ts")).fprev,
  unseen: async () => (await import("../../commands/new.ts")).unseen,
  mark: async () => (await import("../../commands/mark.ts")).mark,
  refile: async () => (await import("../../commands/refile.ts")).refile,
  rmm: async () => (await import("../../commands/rmm.ts")).rmm,
  rmf: async () => (await import("../../commands/rmf.ts")).rmf,
  mhpath: async () => (await import("../../commands/mhpath.ts")).mhpath,
};
