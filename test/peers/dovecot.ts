import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { makeCertificate } from "../support/certificate.ts";

/**
 * Starts Dovecot on loopback, from files of its own. POP has one mailbox for any name, and IMAP a
 * new one for each name. `password` is also the token for XOAUTH2. `settings` end its configuration.
 */
export async function startDovecot(password: string, settings = "") {
  // Its sockets need a short path, which its unprivileged processes can reach.
  const base = fs.mkdtempSync(join(tmpdir(), "dovecot-"));
  fs.chmodSync(base, 0o755);
  const certificate = makeCertificate(base);
  const [port = 0, tlsPort = 0, imapPort = 0, imapsPort = 0] = await freePorts(4);
  const isRoot = process.getuid?.() === 0;
  const owner = isRoot ? "nobody" : userInfo().username;
  const group = execFileSync("id", ["-gn", owner], { encoding: "utf8" }).trim();
  const maildir = join(base, "mail");
  for (const name of ["new", "cur", "tmp"]) fs.mkdirSync(join(maildir, name), { recursive: true });
  execFileSync("chown", ["-R", `${owner}:${group}`, maildir]);

  const unprivileged = `
    default_internal_user = ${owner}
    default_internal_group = ${group}
    default_login_user = ${owner}`;
  const configuration = `${isRoot ? "" : unprivileged}
    base_dir = ${base}/run
    state_dir = ${base}/state
    log_path = ${base}/log
    protocols = pop3 imap
    listen = 127.0.0.1
    ssl_cert = <${certificate.certFile}
    ssl_key = <${certificate.keyFile}
    auth_mechanisms = plain login cram-md5 xoauth2
    auth_failure_delay = 0
    first_valid_uid = 1
    mail_location = maildir:${maildir}
    passdb {
      driver = static
      args = password=${password}
    }
    userdb {
      driver = static
      args = uid=${owner} gid=${group} home=${maildir}
    }
    service anvil {
      chroot =
      unix_listener anvil-auth-penalty {
        mode = 0
      }
    }
    service pop3-login {
      chroot =
      inet_listener pop3 {
        port = ${port}
      }
      inet_listener pop3s {
        port = ${tlsPort}
      }
    }
    service imap-login {
      chroot =
      inet_listener imap {
        port = ${imapPort}
      }
      inet_listener imaps {
        port = ${imapsPort}
      }
    }
    mail_fsync = never
    namespace inbox {
      inbox = yes
      ${["Sent", "Trash"].map((name) => `mailbox ${name} {\nauto = create\nspecial_use = \\${name}\n}`).join("\n")}
    }
    protocol imap {
      mail_location = maildir:${maildir}/users/%u
      mail_max_userip_connections = 100
    }
    ${settings}\n`;
  fs.writeFileSync(join(base, "conf"), configuration);
  const server = spawn("/usr/sbin/dovecot", ["-F", "-c", join(base, "conf")], { stdio: "inherit" });
  const exited = once(server, "exit");
  while (!(await isListening(port))) {
    if (server.exitCode !== null) throw new Error("Dovecot did not start");
    await setTimeout(50);
  }

  let delivered = 0;
  return {
    port,
    tlsPort,
    imapPort,
    imapsPort,
    /** Where an IMAP user's Maildir is. */
    maildirOf: (user: string) => join(maildir, "users", user),
    certificate,
    deliver(message: string | Buffer) {
      const name = `${1_700_000_000 + delivered++}.test`;
      fs.writeFileSync(join(maildir, "tmp", name), message, { mode: 0o644 });
      fs.renameSync(join(maildir, "tmp", name), join(maildir, "new", name));
    },
    waiting: () => ["new", "cur"].flatMap((name) => fs.readdirSync(join(maildir, name))).length,
    async stop() {
      server.kill();
      await exited;
      fs.rmSync(base, { recursive: true, force: true });
    },
  };
}

async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

function isListening(port: number) {
  const socket = connect(port, "127.0.0.1");
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
