/** The switches that `show` hands on to `mhl` and `mhshow`. */
import { fail } from "../system/errors.ts";
import { count, sets, type Switch, type SwitchOptions, value } from "./declare.ts";

export const pagerSwitches = {
  moreproc: value("program", "page a terminal with this program", { origin: "nmh" }),
  nomoreproc: sets("moreproc", "", "run no pager", { origin: "nmh" }),
};

export const screenSwitches = {
  length: positive("lines", "the height of a page", { origin: "nmh" }),
  width: positive("columns", "the width of the screen"),
};

export const formatProgramSwitches = {
  fmtproc: value("program", "filter a body that has the format flag", { origin: "nmh" }),
  nofmtproc: sets("fmtproc", "", "ignore the profile's formatproc", { origin: "nmh" }),
};

/** `-name N`, where 0 makes no sense. */
export function positive(argument: string, help: string, options?: SwitchOptions): Switch<number> {
  const whole = count(argument, help, options);
  return {
    ...whole,
    read: (use) => whole.read(use) || fail(`bad argument ${use.spelling} ${use.argument}`),
  };
}
