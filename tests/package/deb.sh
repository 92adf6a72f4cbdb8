#!/bin/bash
# Installs /deb/*.deb and checks what it brings. Only for a container, as it changes the system.
set -euo pipefail
[[ -e /.dockerenv ]] || exit 2
trap 'echo "deb.sh: line $LINENO failed: $BASH_COMMAND" >&2' ERR

apt_get() {
    DEBIAN_FRONTEND=noninteractive apt-get -y --no-install-recommends "$@" >/tmp/apt.log 2>&1 ||
        { cat /tmp/apt.log && false; }
}

# offered WORD...: what bash completes the last word to.
offered() {
    COMP_WORDS=(mmemu "$@")
    COMP_CWORD=$#
    _mmemu mmemu "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
    printf '%s\n' "${COMPREPLY[@]}" | sort
}

# flags_in FILE LINES PREFIX: the flags that follow PREFIX in those lines.
flags_in() {
    sed -nE "$2{s/$3(--[a-z0-9-]+).*/\1/p}" "$1" | sort
}

# With nothing but the dependencies that it declares.
apt_get update
apt_get install /deb/mmemu_*.deb
setpriv --reuid nobody --regid nogroup --clear-groups /tests/works.sh mmemu
mmemu serve --check --config /etc/mmemu/mmemu.yaml >/dev/null
ls /usr/share/mmemu/schemas/{openapi,config.schema,scenario.schema,device.schema}.json \
    /usr/share/doc/mmemu/{copyright,README.md,docs/install.md,examples/mmemu.yaml} >/dev/null

apt_get install systemd mandoc zsh
apt_get reinstall /deb/mmemu_*.deb
[[ $(systemctl is-enabled mmemu || true) == disabled ]]
diff /dev/null <(systemd-analyze verify --man=no mmemu.service 2>&1)
systemd-analyze security --offline=yes --threshold=20 mmemu.service | tail -n 1

page=/usr/share/man/man1/mmemu.1.gz
mandoc -T lint -W error $page
zcat $page | sed -E 's/\\(fB)?\\?-/\1-/g' >/tmp/page
zsh_file=/usr/share/zsh/vendor-completions/_mmemu
zsh -n $zsh_file
zsh -fc 'autoload compinit && compinit -D && [[ $_comps[mmemu] == _mmemu ]]'
# shellcheck disable=SC1091 # installed above
source /usr/share/bash-completion/completions/mmemu

commands=$(mmemu --help | sed -nE 's/^  ([a-z]+) .*/\1/p')
[[ $commands == serve* ]]
for command in $commands; do
    flags=$(mmemu "$command" --help | sed -nE 's/^  (--[a-z0-9-]+).*/\1/p' | sort)
    diff <(echo "$flags") <(offered "$command" -- | grep -vx -e --help)
    diff <(echo "$flags") <(flags_in /tmp/page "/^.SS \"mmemu $command /,/^.S[SH] /" '^fB')
    diff <(echo "$flags") <(flags_in $zsh_file "/== $command ]]/,/^[)]/" "^ +'.")
done
[[ $(offered se) == serve ]]
[[ $(offered serve --config /etc/mmemu/) == /etc/mmemu/mmemu.yaml ]]
[[ $(offered run 36.508/4.5.4) == 36.508/4.5.4-state-4 ]]

apt_get purge mmemu
[[ ! -e /usr/bin/mmemu && ! -e /usr/share/mmemu && ! -e /etc/mmemu ]]
