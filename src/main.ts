import { dispatch } from "./cli/dispatch.ts";
import { processArguments, processHost } from "./system/host.ts";

void dispatch(processHost(), processArguments()).then((status) => {
  process.exitCode = status;
});
