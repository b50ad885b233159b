/** Each script hands the words so far to `mmh --complete`, and falls back on file names. */
import { COMMANDS } from "../table.ts";

export const SHELLS = ["bash", "zsh", "fish"] as const;

export function completionScript(shell: (typeof SHELLS)[number], executable: string): string {
  const names = ["mmh", ...COMMANDS.keys()].join(" ");
  const mmh = `'${executable.replace(/['\\]/g, "'\\$&'")}'`;
  return { bash, zsh, fish }[shell](`${mmh} --complete`, names);
}

function bash(ask: string, names: string): string {
  // COMP_WORDS is split at @ and : too, so the line is split again, at spaces alone.
  return `_mmh() {
  local line=\${COMP_LINE:0:COMP_POINT} words candidate kept
  read -a words <<< "$line"
  [[ $line == *[^\\\\][[:space:]] ]] && words+=("")
  printf -v kept %q "\${words[\${#words[@]}-1]}"
  kept=\${kept%"$2"}
  [[ $kept == *[@:=] ]] || kept=
  COMPREPLY=()
  while IFS= read -r candidate; do
    printf -v candidate %q "$candidate"
    COMPREPLY+=("\${candidate#"$kept"}")
  done < <(${ask} "\${words[@]}" 2> /dev/null)
}
complete -o default -F _mmh ${names}
`;
}

function zsh(ask: string, names: string): string {
  return `#compdef ${names}
_mmh() {
  local -a candidates
  candidates=(\${(f)"$(${ask} "\${(@Q)words[1,CURRENT]}" 2> /dev/null)"})
  (( $#candidates )) && compadd -a candidates || _files
}
(( $+functions[compdef] )) || { autoload -U compinit && compinit -i }
compdef _mmh ${names}
[[ $funcstack[1] != _mmh ]] || _mmh "$@"
`;
}

function fish(ask: string, names: string): string {
  return `function __mmh_complete
    set -l current (commandline -ct | string unescape)
    set -l candidates (${ask} (commandline -opc) "$current" 2> /dev/null)
    and set -q candidates[1]
    and printf '%s\\n' $candidates
    or __fish_complete_path "$current"
end
for name in ${names}
    complete -c $name -e
    complete -c $name -f -a '(__mmh_complete)'
end
`;
}
