/** The switches of every command that talks to a server. Their values make a `Security`. */
import { flag, sets, type Switch, type SwitchOptions, toggle, value } from "./declare.ts";

const nmh = { origin: "nmh" } as const;

/** nmh's `-help` shows some switches without the argument that they take. */
function unlabelled(help: string, options: SwitchOptions): Switch<string> {
  return value("", help, options);
}

export const saslSwitches = {
  sasl: toggle("log in by SASL", nmh),
  saslmech: unlabelled("the SASL mechanism: plain, login, cram-md5 or xoauth2", nmh),
};

export const tlsSwitches = {
  tls: sets("tls", "starttls", "require TLS, started after the server's greeting", nmh),
  initialtls: sets("tls", "initial", "require TLS from the start of the connection", nmh),
  notls: sets("tls", "none", "do not use TLS", nmh),
  certverify: toggle("verify the server's certificate (the default)", nmh),
};

export const authserviceSwitch = {
  authservice: unlabelled("the OAuth service that mhlogin has logged in to", nmh),
};

export const popAccountSwitches = {
  host: value("hostname", "the POP server that has the mail", nmh),
  user: value("username", "log in to the server under this name", nmh),
  port: value("name/number", "the server's port; by default 110, or 995 with -initialtls", nmh),
};

export const snoopSwitch = {
  snoop: flag("print the conversation with the server, hiding secrets", nmh),
};

export const proxySwitch = {
  proxy: value("command", "reach the server through this program; %h is the host", nmh),
};
