import { openMh } from "../../src/cli/run.ts";
import { draftForms } from "../../src/format/forms/draft.ts";
import { mhlForms } from "../../src/format/forms/mhl.ts";
import { mimeForms } from "../../src/format/forms/mime.ts";
import { scanForms } from "../../src/format/forms/scan.ts";
import { findForm } from "../../src/format/forms.ts";
import { DIALECTS } from "../../src/profile/dialect.ts";
import { processHost } from "../../src/system/host.ts";
import { Home } from "../support/home.ts";

test("the name of each built-in form leads to its family", () => {
  const { env } = new Home(undefined, { ".mh_profile": "Path: Mail\n" });
  const mh = openMh({ ...processHost(), env }, "scan");
  const names = [draftForms, mhlForms, mimeForms, scanForms].flatMap((forms) =>
    DIALECTS.flatMap((dialect) => Object.keys(forms(dialect))),
  );
  expect(names).toContain("scan.default");
  expect(names.filter((name) => findForm(mh, name) === undefined)).toEqual([]);
});
