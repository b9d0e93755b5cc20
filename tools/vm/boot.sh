# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Turn a kernel into the two files that QEMU boots, in the current directory.

# What the guest needs before it can see the host's files, and what it would
# otherwise load slowly from them.
BOOT_MODULES=(virtio_pci virtio_console virtio_blk 9pnet_virtio 9p overlay ext4)
# Older kernels' ext4 asks for this only as it mounts, and newer kernels have none.
OPTIONAL_MODULES=(crc32c_generic)

# decompress FILE OFFSET LENGTH: that part of it, as the file image.
decompress() {
	local tool

	dd if="$1" of=payload bs=1M iflag=skip_bytes,count_bytes status=none skip="$2" count="$3"
	for tool in xz zstd gzip; do
		"$tool" -dc <payload >image 2>/dev/null && break
	done
	rm payload
}

# make_image_amd64 VMLINUZ: an emulated CPU takes seconds to decompress a kernel, so
# do that here if the result has the PVH entry point that QEMU can boot.
make_image_amd64() {
	local sectors offset length

	sectors=$(od -An -tu1 -j $((0x1f1)) -N1 "$1")
	read -r offset length < <(od -An -tu4 -j $((0x248)) -N8 "$1")
	# The payload's last four bytes are its uncompressed size.
	decompress "$1" $(((sectors + 1) * 512 + offset)) $((length - 4))
	grep -q 'Xen.*0x00000012' <<<"$(readelf -n image 2>/dev/null)" ||
		cp "$1" image
}

# make_image_arm64 VMLINUZ: one that is packed in an EFI program needs firmware.
make_image_arm64() {
	local offset length

	cp "$1" image
	[ "$(od -An -tx4 -j4 -N4 "$1")" = ' 676d697a' ] || return 0
	read -r offset length < <(od -An -tu4 -j8 -N8 "$1")
	decompress "$1" "$offset" "$length"
}

# module_files MODULES: the files of those modules, in the order they load.
module_files() {
	local name

	for name in "${OPTIONAL_MODULES[@]}" "${BOOT_MODULES[@]}"; do
		modprobe -q -C /dev/null -d "${1%/lib/modules/*}/" -S "${1##*/}" \
			--show-depends "$name" || [[ " ${OPTIONAL_MODULES[*]} " == *" $name "* ]] ||
			die "the kernel needs $name, built in or as a module"
	done | awk '$1 == "insmod" && !seen[$2]++ { print $2 }'
}

# make_initramfs MODULES BUSYBOX
make_initramfs() {
	local files file n=100

	mkdir -p root/{bin,modules,dev,proc,sys}
	cp "$2" root/bin/
	[[ $(readelf -l "$2") != *INTERP* ]] ||
		die "busybox is not static; install busybox-static"
	cp "$TOP/tools/vm/init" root/
	files=$(module_files "$1")
	while read -r file; do
		[ -n "$file" ] || continue
		case $file in
		*.xz) xz -dc "$file" ;;
		*.zst) zstd -dc "$file" ;;
		*.gz) gzip -dc "$file" ;;
		*) cat "$file" ;;
		esac >"root/modules/$((n++)).ko"
	done <<<"$files"
	(cd root && find . | cpio --quiet -o -H newc -R 0:0) >initramfs
	rm -rf root
}

# make_boot_files ARCHITECTURE VMLINUZ MODULES BUSYBOX
make_boot_files() {
	"make_image_$1" "$2"
	make_initramfs "$3" "$4"
}
