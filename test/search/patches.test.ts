import { BUNDLE, Home } from "../support/home.ts";

test("git am makes the author's commits from what packf -patches prints", async () => {
  const home = new Home(BUNDLE, {
    ".mh_profile": "Path: Mail\n",
    ".gitconfig": "[user]\nname = Zoë\nemail = zoe@example.org\n[init]\ndefaultBranch = main\n",
    "Mail/inbox/": "",
  });
  await home.output(`set -e; git init -q theirs; cd theirs
    git commit -q --allow-empty -m Start; git clone -q . ../ours
    write() { for n in $(seq 11); do echo "$1 é $n" >> file; git add file
      git commit -q -m "Step $n, café" -m "From the manual." -m ">From a reply."; done; }
    write old; git format-patch -q -11 --thread --cover-letter -o ../v1
    git reset -q --hard HEAD~11; write new
    cover=$(sed -n 's/^Message-I[dD]: //p' ../v1/0000*)
    git format-patch -q -11 -v2 --thread --cover-letter --in-reply-to="$cover" -o ../v2
    cd ..; number=0
    for file in $(ls -r v1/* v2/*); do tail -n +2 $file > Mail/inbox/$((number += 1)); done
    packf -patches last | git -C ours am -q`);
  const log = (clone: string) => home.output(`git -C ${clone} log --format='%an %T %B'`);
  expect(await log("ours")).toBe(await log("theirs"));
});
