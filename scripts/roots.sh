# shellcheck shell=bash
# Makes Debian root file systems from this machine's own apt sources, so that no image registry is
# needed and the machine's dpkg stays as it is. Sourced after scripts/common.sh.
# shellcheck disable=SC2154 # root is from there

# shellcheck disable=SC1091 # the host's own
host_suite=$(source /etc/os-release && echo "$VERSION_CODENAME")

# The apt sources that this machine has for its own distribution.
apt_sources() {
    # shellcheck disable=SC2016 # apt's own syntax
    apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) $(COMPONENT)' \
        "Identifier: Packages" "Origin: $(dpkg-vendor --query Vendor)" | sort -u
}

need_package_lists() {
    [[ -n $(apt_sources) ]] || apt-get -q update >&2
}

# packages_of GROUP...: what scripts/packages would install, taking the first of each choice.
packages_of() {
    "$root/scripts/packages" --list "$@" | sed 's/|.*//'
}

# make_root SUITE TARGET MMDEBSTRAP-OPTION...: TARGET is a folder or a .tar, and is kept if it exists.
make_root() {
    local suite=$1 target=$2 partial options
    [[ -e $target ]] && return
    say "making ${target#"$root"/}"
    need_package_lists
    partial=${target%/*}/partial-${target##*/}
    mkdir -p "${target%/*}"
    rm -rf --one-file-system "$partial"
    options=$(apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date Acquire::http::Proxy)
    # Its own mount namespace keeps /dev and /proc from staying mounted after an interruption.
    apt_sources | sed "s/ $host_suite/ $suite/" |
        unshare --mount mmdebstrap --quiet --aptopt="$options Acquire::Languages \"none\";" \
            --dpkgopt=force-unsafe-io "${@:3}" "$suite" "$partial" -
    mv "$partial" "$target"
}
