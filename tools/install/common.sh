# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2034
#
# Shared by the scripts beside this one, which set $here first.

top=$(cd "${here:?}/../.." && pwd)
name=sitronix-dbi
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$top/dkms.conf")
root=${DESTDIR:-}
prefix=${PREFIX:-/usr/local}

# Every path that the installer has made, one a line.
manifest=$root/var/lib/$name.installed

umask 022
PATH=$PATH:/usr/sbin:/sbin
# These belong to the make that started this script. Keep them from the builds that it starts.
unset MAKEFLAGS MFLAGS MAKELEVEL DESTDIR

say() {
	printf '%s\n' "$@"
}

die() {
	printf '%s\n' "$name: $1" >&2
	exit 1
}

need_root() {
	[ -n "$root" ] || [ "$(id -u)" = 0 ] || die "this needs root: put sudo before the command."
}

is_installed() {
	[ "$(dpkg-query -Wf '${db:Status-Status}\n' "$1" 2>/dev/null | sort -u)" = installed ]
}

apt_get() {
	set -- env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=600 "$@"
	[ "$(id -u)" = 0 ] || set -- sudo "$@"
	"$@"
}

# Install those of the packages that are missing.
need_packages() {
	for package; do
		shift
		is_installed "$package" || set -- "$@" "$package"
	done
	[ $# -gt 0 ] || return 0

	if ! command -v apt-get >/dev/null; then
		say "There is no apt here. This assumes that you have the likes of: $*"
		return 0
	fi
	say "Installing $*..."
	# One broken source fails the update, but need not fail the installation.
	[ -n "${lists_updated:-}" ] || apt_get update || true
	lists_updated=yes
	apt_get install -y --no-install-recommends "$@"
}

# Take the installed module, of whichever version, out of every kernel.
remove_from_dkms() {
	[ -z "$root" ] || return 0
	for old in $(dkms status $name 2>/dev/null | sed -n "s|^$name/\([^,:]*\).*|\1|p" | sort -u); do
		dkms remove "$name/$old" --all >/dev/null
		say "Removed the module, version $old, from DKMS."
	done
}

# Delete the paths on standard input. A folder that holds other files stays.
remove_paths() {
	LC_ALL=C sort -r | while read -r path; do
		if [ -d "$root$path" ]; then
			rmdir --ignore-fail-on-non-empty "$root$path"
		else
			rm -f "$root$path"
		fi
	done
}

update_initramfs() {
	[ -f "/boot/initrd.img-$1" ] || return 0
	if command -v update-initramfs >/dev/null; then
		update-initramfs -u -k "$1"
	elif command -v dracut >/dev/null; then
		dracut --force "/boot/initrd.img-$1" "$1"
	fi
}
