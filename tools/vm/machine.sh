# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
#
# The machine that tools/vm/run boots: its board, its CPU and its firmware.  These
# add to $qemu and to $append, the kernel's command line.

choose_board() {
	emulator=qemu-system-${TRIPLETS[$architecture]%%-*}
	if [ "$architecture" = arm64 ]; then
		qemu+=(-machine "virt,gic-version=3")
		append=(console=ttyAMA0 "${append[@]}")
	else
		# The default machine computes its interrupt routing in ACPI bytecode,
		# which takes minutes under KASAN; q35 has a table.
		qemu+=(-machine "q35,sata=off,smbus=off")
		append=(console=ttyS0 "${append[@]}")
	fi
}

emulate_amd64() {
	local cpu=max,la57=off

	# Before 8.0, cmpxchg16b can leave a stale operand in the flags.  The kernel's
	# allocator uses it, and an interrupt just then ends in a double fault.
	qemu_is_at_least 8.0 || cpu+=,cx16=off
	# With fast strings the kernel clears a page a byte at a time, which on a
	# page that once held code is emulated slowly enough for a soft lockup, and
	# on the counted clock takes eight times too long.
	((parallel)) || cpu+=,erms=off,fsrm=off
	qemu+=(-cpu "$cpu")
	append=(no_timer_check tsc=reliable "${append[@]}")
}

# A common server's core.  It sets accessed bits itself, and has none of the
# extensions that are slow to emulate.
emulate_arm64() {
	qemu+=(-cpu neoverse-n1)
}

# qemu_is_at_least VERSION
qemu_is_at_least() {
	{ echo "$1" && "$emulator" --version | awk 'NR == 1 { print $4 }'; } | sort -CV
}

choose_accelerator() {
	local thread=single

	if [ "$accel" = kvm ]; then
		qemu+=(-accel kvm -cpu host)
		return
	fi
	((!parallel)) || thread=multi
	# QEMU before 8.1 can crash a guest that patches its own code while
	# another CPU runs in another thread.
	if ((parallel)) && ! qemu_is_at_least 8.1; then
		patch_race=1
		append+=(maxcpus=1)
	fi
	qemu+=(-accel "tcg,thread=$thread")
	append=(mitigations=off "${append[@]}")
	"emulate_$architecture"
}

# virt-firmware is Python, and only Debian 13 has it.
unpack_firmware() {
	use_archive amd64 bookworm{,-security}
	unpack echo ovmf shim-signed grub-efi-amd64-signed
	use_archive amd64 trixie
	unpack echo python3-{virt-firmware,importlib-resources}
}

# boot_securely: as a PC does.  The firmware trusts Microsoft's keys, which sign
# shim, which trusts Debian's, which sign GRUB and the kernel.
boot_securely() {
	local from=$CACHE/firmware

	cached "$from" unpack_firmware
	mkdir -p esp/EFI/{BOOT,debian}
	cp "$from/usr/lib/shim/shimx64.efi.signed" esp/EFI/BOOT/BOOTX64.EFI
	cp "$from/usr/lib/grub/x86_64-efi-signed/grubx64.efi.signed" esp/EFI/BOOT/grubx64.efi
	cp "$image" esp/vmlinuz
	mv initramfs esp
	printf '%s\n' "linux /vmlinuz ${append[*]}" 'initrd /initramfs' boot >esp/EFI/debian/grub.cfg
	cp "$from/usr/share/OVMF/OVMF_VARS_4M.ms.fd" variables
	[ -z "$enrolled" ] ||
		PYTHONPATH=$from/usr/lib/python3/dist-packages /usr/bin/python3 "$from/usr/bin/virt-fw-vars" \
			--loglevel warning --input variables --output variables \
			--add-mok 605dab50-e046-4300-abb6-3dd810dd8b23 "$enrolled" >&2 ||
		die "cannot enrol $enrolled, which must be a certificate"
	qemu+=(-machine smm=on -global "driver=cfi.pflash01,property=secure,value=on"
	       -drive "if=pflash,format=raw,readonly=on,file=${from//,/,,}/usr/share/OVMF/OVMF_CODE_4M.secboot.fd"
	       -drive "if=pflash,format=raw,file=variables"
	       -drive "if=none,id=esp,format=raw,readonly=on,file=fat:esp"
	       -device "nvme,drive=esp,serial=esp,bootindex=0")
}

# choose_boot: of the file initramfs, in the current directory.
choose_boot() {
	append=(loglevel=5 printk.time=1 panic=-1 oops=panic panic_on_warn=1 sysrq_always_enabled
		cryptomgr.notests "${append[@]}")
	if ((secure_boot)); then
		boot_securely
	else
		qemu+=(-kernel "$boot/image" -initrd initramfs -append "${append[*]}")
	fi
}
