import { logIn } from "../account/oauth/login.ts";
import { Service } from "../account/oauth/service.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";

const { help, ...versions } = versionAndHelp();

export const mhlogin = defineCommand({
  summary: "log in to a mail provider by OAuth",
  usage: "[switches]",
  switches: {
    user: value("username", "your name at the provider, usually your address"),
    saslmech: value("", "the SASL mechanism, which can only be xoauth2"),
    authservice: value("", "gmail, microsoft, or a service that your profile describes"),
    browser: value("", "open the provider's page with this command"),
    snoop: flag("print the conversation with the provider, hiding secrets"),
    help,
    ...versions,
    device: toggle("log in by a code, on any device (the default for microsoft)", {
      origin: "ours",
    }),
  },
  async run({ switches, operands }, mh) {
    const { saslmech = "xoauth2", authservice, user, snoop } = switches;
    if (operands.length > 0) fail("extraneous arguments");
    if (saslmech.toLowerCase() !== "xoauth2") fail("only -saslmech xoauth2 is supported");
    const service = new Service(mh, authservice ?? fail("missing -authservice switch"));
    await logIn({ mh, service, user: user ?? fail("missing -user switch"), snoop }, switches);
  },
});
