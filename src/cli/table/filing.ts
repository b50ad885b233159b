import type { Topic } from "./topic.ts";

export const filing: Topic = {};
