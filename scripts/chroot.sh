# Functions for the scripts that try Saddle on other Debian releases. They need root.

# The mirror from which this machine takes its own release.
debian_mirror() {
  local release
  release=$(. /etc/os-release && echo "$VERSION_CODENAME")
  apt-get indextargets --no-release-info --format '$(REPO_URI)' "Release: $release" | sed -n 1p | grep . ||
    { echo "apt has no source for $release, so there is no mirror to use." >&2; return 1; }
}

# usage: make_chroot FOLDER RELEASE [MMDEBSTRAP_OPTION...]
# A chroot that an earlier run finished is left as it is.
make_chroot() {
  local folder=$1 release=$2 mirror
  shift 2
  [ ! -d "$folder" ] || return 0
  mirror=$(debian_mirror)
  rm -rf --one-file-system "$folder.partial"
  unshare --mount mmdebstrap --quiet --variant=minbase --dpkgopt=force-unsafe-io "$@" \
    "$release" "$folder.partial" "deb $mirror $release main"
  echo "127.0.0.1 localhost" >"$folder.partial/etc/hosts"
  # This forbids packages such as PostgreSQL to start their services, which would outlive the script.
  printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$folder.partial/usr/sbin/policy-rc.d"
  mv "$folder.partial" "$folder"
}

# usage: in_chroot FOLDER COMMAND...
# The mounts are private to the command, and go when it ends. So deleting the folder never reaches into them.
in_chroot() {
  unshare --mount sh -ec '
    mount -t proc proc "$1/proc"
    mount --rbind /dev "$1/dev"
    mount --rbind /sys "$1/sys"
    exec chroot "$@"' sh "$1" /usr/bin/env -u TMPDIR PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/root LC_ALL=C.UTF-8 "${@:2}"
}
