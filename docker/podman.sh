# shellcheck shell=bash
# What scripts/test-container and scripts/test-package share. Sourced after scripts/common.sh.
# shellcheck disable=SC2034,SC2154 # variables are shared with those scripts

# shellcheck disable=SC1091 # the host's own
suite=$(source /etc/os-release && echo "$VERSION_CODENAME")
base=localhost/mmemu-base:$suite

# runc, these limits and the host's network also work where the machine is itself a container.
podman_flags=(--network=host --ulimit nofile=1024:1024 --ulimit nproc=1024:1024)

# The apt sources that this machine has for its own distribution.
apt_sources() {
    # shellcheck disable=SC2016 # apt's own syntax
    apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) $(COMPONENT)' \
        "Identifier: Packages" "Origin: $(dpkg-vendor --query Vendor)" | sort -u
}

# No image registry is needed. `podman rmi` the image to have a new one made.
make_base_image() {
    podman image exists "$base" && return
    say "making $base"
    [[ -n $(apt_sources) ]] || apt-get -q update
    {
        apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date Acquire::http::Proxy
        echo 'Acquire::Languages "none";'
    } >"$work/apt.conf"
    apt_sources | mmdebstrap --quiet --variant=minbase --aptopt="$work/apt.conf" \
        --dpkgopt=force-unsafe-io "$suite" "$work/base.tar" -
    podman import --quiet "$work/base.tar" "$base"
}

# Every container of this run has $label.
clean_up() {
    podman ps --all --quiet --filter "label=$label" | xargs -r podman rm --force --time 0 >/dev/null
    rm -rf "$work"
}

prepare_podman() {
    ((EUID == 0)) || die "run this as root"
    "$root/scripts/packages" container
    work=$(mktemp -d)
    label=mmemu-test=${work##*/}
    trap clean_up EXIT
    export CONTAINERS_CONF=$work/containers.conf
    printf '[engine]\nruntime = "runc"\n' >"$CONTAINERS_CONF"
    make_base_image
}
