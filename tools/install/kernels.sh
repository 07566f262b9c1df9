# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2034,SC2154
#
# The part of the installer that deals with kernels: their headers, and DKMS.

running=$(uname -r)
modules=/lib/modules

# List every kernel: a newer one may be waiting for a reboot, and a card that is moved to another
# model of Pi boots another flavour.
installed_kernels() {
	for folder in "$modules"/*; do
		# A kernel that has been removed may leave its folder behind.
		if [ -f "$folder/modules.builtin" ] || [ -f "$folder/build/Makefile" ]; then
			basename "$folder"
		fi
	done
}

# A package such as linux-image-rpi-v8 brings new kernels. linux-headers-rpi-v8 brings their headers.
header_packages() {
	dpkg-query -Wf '${db:Status-Status} ${Package}\n' 'linux-image-[a-z]*' 2>/dev/null |
		sed -n 's/^installed linux-image-//p' | while read -r flavour; do
		case $1 in *-"$flavour") echo "linux-headers-$flavour" ;; esac
	done
	[ -f "$modules/$1/build/Makefile" ] || echo "linux-headers-$1"
}

install_headers() {
	for headers in $(for kernel in $(installed_kernels); do header_packages "$kernel"; done); do
		# Not every kernel has such a package; choose_kernels says if it matters.
		need_packages "$headers" || say "Could not install $headers."
	done
}

check_kernel() {
	"$here/check-kernel" "$modules/$1/build"
}

# Set $kernels to those that the module can be built for. There must be one.
choose_kernels() {
	kernels=
	candidates=$(installed_kernels)
	for kernel in ${candidates:-$running}; do
		if check_kernel "$kernel"; then
			kernels="$kernels $kernel"
		else
			say "Leaving out kernel $kernel."
		fi
	done
	[ -n "$kernels" ] || die "no kernel in /lib/modules can take the driver; it was not installed."
}

# A failure ends the installation, unless that kernel is of another flavour than the running one.
build_module() {
	say "Building the module for kernel $1. On a small board this takes some minutes."
	if dkms install "$name/$version" -k "$1" >/dev/null; then
		say "Installed the module for $1; DKMS will rebuild it for each new kernel."
		changed=yes
		return
	fi
	tail -n 20 "/var/lib/dkms/$name/$version/build/make.log" >&2 || true
	if [ ! -d "$modules/$running" ] || [ "${1##*-}" = "${running##*-}" ]; then
		die "DKMS could not build the module for $1. The boot settings were not changed."
	fi
	say "DKMS could not build the module for $1. A Pi that boots that kernel stays dark."
}

install_module() {
	for kernel in $kernels; do
		case $(dkms status "$name/$version" -k "$kernel") in
		*": installed"*) ;;
		*) build_module "$kernel" ;;
		esac
	done
}
