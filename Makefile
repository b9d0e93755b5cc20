# SPDX-License-Identifier: GPL-2.0
# Everything is built under build/.  "make help" lists the targets.

O ?= build
override O := $(abspath $(O))
export O

KDIR ?= /lib/modules/$(shell uname -r)/build
KERNELS ?= $(or $(KERNEL),6.1 6.12)
PREFIX ?= /usr/local
SOAK_KERNELS ?= $(or $(named_kernels),debug 6.12)
SOAK_SECONDS ?= 1800
SEED ?= 1
export DESTDIR PREFIX

MAKEFLAGS += --no-print-directory
# The suites choose what runs side by side; two VMs already fill two CPUs.
.NOTPARALLEL:

tool_dirs := tools/wsctl tools/wssim
demo_dirs := tools/wsload tools/bench
program_dirs := $(tool_dirs) $(demo_dirs) selftests
check_dirs := $(patsubst %/Makefile,%,\
	$(shell grep -l '^check:' $(addsuffix /Makefile,$(program_dirs) selftests/unit)))

named_kernels = $(if $(filter file,$(origin KERNELS)),$(KERNEL),$(KERNELS))
# The benchmarks have kernels of their own, unless the command line names some.
bench_kernels = $(addprefix --kernel=,$(shell echo $(or $(KERNEL),$(named_kernels)) | tr ' ' ,))

release = $(or $(shell cut -d '"' -f 2 $(KDIR)/include/generated/utsrelease.h),\
	$(error No kernel headers in $(KDIR)))
installed_module = /lib/modules/$(strip $(release))/updates/wsclock.ko

# $(call setup,DIR...): install what DIR/packages lists, unless SETUP=no.
setup = $(if $(filter no,$(SETUP)),:,\
	tools/packaging/setup $(wildcard $(addsuffix /packages,$(1))))
# Every CPU, unless the caller has said how many.
jobs = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))
# $(call build,DIR...)
build = $(foreach dir,$(1),$(MAKE) -s $(jobs) -C $(dir) O=$(O) all &&) :
# $(call built,DIR...): then "sudo make install" needs no packages in root's own cache.
built = $(foreach dir,$(1),$(MAKE) -q -C $(dir) O=$(O) all &&) :
# $(call arm64,KERNEL...): those that are for it.
arm64 = $(filter arm64 new-arm64,$(1))
# $(call prepare,KERNEL...): fetch each and build the module for it.  Beside others,
# "new" is left to its suite, so that they run whatever has become of it.
prepare = $(foreach kernel,$(or $(filter-out new,$(1)),$(1)),$(MAKE) module KERNEL=$(kernel) &&) \
	$(if $(call arm64,$(1)),$(MAKE) arm64-programs,:)
cross = tools/vm/arm64/root

all: tools module ## the tools, and the module for KDIR

tools: ## wsctl and wssim, in build/bin
	@{ $(call built,$(tool_dirs)); } 2>/dev/null || $(call setup,$(tool_dirs))
	@+$(call build,$(tool_dirs))

module: ## build/wsclock.ko for KDIR, or for the VM's KERNEL=6.1|6.12|new|arm64|debug
ifdef KERNEL
	@$(call setup,tools/vm $(if $(filter debug,$(KERNEL)),tools/vm/debug) \
		$(if $(call arm64,$(KERNEL)),tools/vm/arm64))
	@tools/vm/module $(KERNEL)
else
	@test -f $(KDIR)/Module.symvers || { \
		echo "No kernel headers in $(KDIR): install them, set KDIR," \
		     "or build for the VM with KERNEL=6.12." >&2; exit 1; }
	@ko=$$(tools/vm/module $(KDIR)) && cp "$$ko" $(O)/wsclock.ko
	@echo $(O)/wsclock.ko
endif

programs:
	@$(call setup,tools/vm $(program_dirs))
	@+$(call build,$(program_dirs))

test-programs: programs
	@$(call setup,$(check_dirs) selftests/*)
	@source=$$(tools/vm/kernel source 6.12) && \
		selftests/upstream/build "$$source" $(O)/upstream

arm64-programs:
	@$(call setup,tools/vm tools/vm/arm64)
	@+$(foreach dir,$(program_dirs),$(cross) $(MAKE) -s $(jobs) -C $(dir) O=$(O)/arm64 all &&) :
	@source=$$(tools/vm/kernel source 6.12) && \
		$(cross) selftests/upstream/build "$$source" $(O)/arm64/upstream

demo: ## a real program under the kernel's policy and ours, in a VM
	@$(call setup,tools/vm $(demo_dirs))
	@+$(call build,$(demo_dirs))
	@tools/bench/demo $(or $(ARGS),$(KERNEL))

bench-programs: programs
	@$(call setup,tools/bench/programs)

bench: bench-programs ## the benchmarks, in VMs
	@tools/bench/run $(bench_kernels) $(ARGS)

bench-quick: bench-programs ## each kind of work once, on one KERNEL
	@tools/bench/run --quick $(bench_kernels) $(ARGS)

test: test-programs ## selftests on KERNELS (TESTS=filter), by default 6.12 and some elsewhere; host tests
	@$(if $(TESTS),,$(call setup,tools/vm/arm64))
	@+$(call prepare,$(KERNELS) $(if $(TESTS)$(named_kernels),,arm64))
	@tools/vm/suites $(if $(TESTS)$(named_kernels),$(addprefix selftests:,$(KERNELS)),\
			selftests:6.12 part:6.1 part:new arch:arm64) \
		$(if $(TESTS),,$(addprefix check:,$(check_dirs)) vm kernels $(addprefix numa:,$(KERNELS))) -- $(TESTS)

test-debug: test-programs ## selftests on a kernel with KASAN and lockdep
	@+$(call prepare,debug)
	@tools/vm/suites $(if $(TESTS),selftests:debug,odd:debug even:debug) -- $(TESTS)

test-containers: test-programs ## Debian's Podman and Docker, and 30,000 processes, in VMs
	@+$(call prepare,$(KERNELS))
	@tools/vm/suites $(addprefix containers:,$(KERNELS)) $(addprefix crowd:,$(KERNELS))

test-kubelet: test-programs ## pods under a kubelet and Debian's containerd, in VMs
	@+$(call prepare,$(KERNELS))
	@tools/vm/suites $(addprefix kubelet:,$(KERNELS))

soak: test-programs ## SOAK_SECONDS of seeded abuse on each of SOAK_KERNELS
	@+$(call prepare,$(SOAK_KERNELS))
	@tools/vm/suites $(addprefix soak:,$(SOAK_KERNELS)) -- $(SOAK_SECONDS) $(SEED)

fuzz: ## libFuzzer on the parsers, for FUZZ_SECONDS each
	@$(call setup,selftests/unit $(tool_dirs))
	@$(MAKE) -C selftests/unit O=$(O) fuzz

lint: ## style, warnings, sparse, shellcheck and the indirect-call proof
	@$(call setup,tools/vm tools/lint $(program_dirs) $(check_dirs))
	@tools/vm/suites lint -- $(CHECKS)

install: install-tools install-module ## both, honouring DESTDIR and PREFIX

install-tools: tools ## only the tools
	@$(foreach dir,$(tool_dirs),$(MAKE) -s -C $(dir) O=$(O) install &&) :

install-module: module ## only the module for KDIR
	install -D -m 644 $(O)/wsclock.ko "$(DESTDIR)$(installed_module)"
	$(if $(DESTDIR),,depmod $(release))

# Installing into an empty directory tells which files are ours.
uninstall: ## remove what "make install" installed
	@rm -rf $(O)/staged
	@$(MAKE) install-tools DESTDIR=$(O)/staged
	@find $(O)/staged ! -type d -printf '/%P\n' | \
		while read -r file; do rm -fv "$(DESTDIR)$$file"; done
	@rm -rf $(O)/staged "$(DESTDIR)$(PREFIX)/share/wsclock"
	@rm -fv "$(DESTDIR)$(installed_module)"
	$(if $(DESTDIR),,depmod $(release))

deb: ## wsclock-dkms and wsclock-tools, in build/deb
	@$(call setup,tools/packaging $(tool_dirs))
	@tools/packaging/deb

deb-arm64: ## the same, cross-built, in build/arm64/deb
	@$(call setup,tools/packaging tools/vm/arm64 $(tool_dirs))
	@$(cross) tools/packaging/deb --arm64

test-packages: deb ## lintian, the DKMS source and "make install", on the host
	@$(call setup,tools/vm tools/vm/arm64)
	@tools/vm/suites packages $(if $(TESTS),,setup) -- $(TESTS)

test-install: deb programs ## install, use and remove the packages and a clone; Secure Boot; in VMs
	@$(call setup,tools/vm/secure-boot)
	@tools/vm/suites $(addprefix install:,$(KERNELS)) -- $(TESTS)

setup: ## install the Debian packages for all of these ahead of time
	@$(call setup,tools/* tools/bench/programs tools/vm/* selftests selftests/*)

clean: ## remove build/ (the kernels in ~/.cache/wsclock stay)
	rm -rf $(O)

help: ## this list
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-16s%s\n", $$1, $$2 }' Makefile

.PHONY: all tools module programs test-programs arm64-programs bench-programs demo bench \
	bench-quick test test-debug test-containers test-kubelet soak fuzz lint install \
	install-tools install-module uninstall deb deb-arm64 test-packages test-install setup clean help
