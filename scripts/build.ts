import { buildExecutable } from "./bundle/executable.ts";

buildExecutable();
