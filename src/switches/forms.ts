import type { FormChoice } from "../format/forms.ts";
import type { Switch } from "./declare.ts";

/** `-form` and `-format`. Whichever comes last decides, and is given as `form`. */
export const formSwitches: { form: Switch<FormChoice>; format: Switch<FormChoice, "form"> } = {
  form: {
    argument: "formatfile",
    help: "take the format from this file, or from the text after `=`",
    read: ({ argument }) => ({ form: argument }),
  },
  format: {
    argument: "string",
    help: "use this format",
    minimum: 5,
    origin: "nmh",
    into: "form",
    read: ({ argument }) => ({ format: argument }),
  },
};
