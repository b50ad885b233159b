import type { Topic } from "./topic.ts";

export const sending: Topic = {
  send: async () => (await import("../../commands/send.ts")).send,
  whom: async () => (await import("../../commands/whom.ts")).whom,
  ali: async () => (await import("../../commands/ali.ts")).ali,
  mhmail: async () => (await import("../../commands/mhmail.ts")).mhmail,
  post: async () => (await import("../../commands/post.ts")).post,
  spost: async () => (await import("../../commands/post.ts")).spost,
  rcvdist: async () => (await import("../../commands/rcvdist.ts")).rcvdist,
};
