# shellcheck shell=bash
# What scripts/test-container and scripts/test-package share. Sourced after scripts/common.sh.

# shellcheck disable=SC1091 # the host's own
suite=$(source /etc/os-release && echo "$VERSION_CODENAME")
base=localhost/mmemu-base:$suite

# runc, these limits and no cgroups also work where the machine is itself a container.
use_podman() {
    ((EUID == 0)) || die "run this as root"
    export CONTAINERS_CONF=$1/containers.conf
    cat >"$CONTAINERS_CONF" <<EOT
[containers]
default_ulimits = ["nofile=1024:1024", "nproc=1024:1024"]
netns = "host"
[engine]
runtime = "runc"
EOT
}

# The apt sources that this machine has for its own distribution.
apt_sources() {
    local format origin
    origin=$(dpkg-vendor --query Vendor)
    # shellcheck disable=SC2016 # apt's own syntax
    format='deb $(REPO_URI) $(RELEASE) $(COMPONENT)'
    apt-get indextargets --format "$format" "Identifier: Packages" "Origin: $origin" | sort -u
}

# No image registry is needed. `podman rmi` the image to have a new one made.
make_base_image() {
    podman image exists "$base" && return
    say "making $base"
    [[ -n $(apt_sources) ]] || apt-get -q update
    {
        apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date Acquire::http::Proxy
        echo 'Acquire::Languages "none";'
    } >"$1/apt.conf"
    apt_sources | mmdebstrap --quiet --variant=minbase --aptopt="$1/apt.conf" \
        --dpkgopt=force-unsafe-io "$suite" "$1/base.tar" -
    podman import --quiet "$1/base.tar" "$base"
    rm "$1/base.tar"
}
