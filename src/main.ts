import { dispatch } from "./cli/dispatch.ts";
import { processArguments, processHost } from "./system/host.ts";

// All output is written by then, and leaving at once spares Node a millisecond of tidying up.
void dispatch(processHost(), processArguments()).then((status) => process.exit(status));
