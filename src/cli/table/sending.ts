import type { Topic } from "./topic.ts";

export const sending: Topic = {};
