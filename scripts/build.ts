import { buildExecutable } from "./bundle/executable.ts";

export const main = buildExecutable;
