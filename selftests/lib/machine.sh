# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# An emulated board with systemd and a disk, controlled from the host. The host runs a sikosim for
# each bus, on the pty BUS/wire, and plugs the USB adapters in and out. The bus named "uart" is on
# the board's own UART.

MACHINE_KERNEL=arm64-6.12
# Only a guest that hangs takes this long to answer.
PATIENCE=300

declare -A simulators

# power_bus BUS DEVICE...: start or restart the sikosim of that bus, with those devices.
power_bus() {
	[ -z "${simulators[$1]:-}" ] || stop "${simulators[$1]}"
	mkdir -p "$1"
	cd "$1" || exit
	simulate --pty wire "${@:2}"
	# shellcheck disable=SC2154
	simulators[$1]=$simulator
	cd ..
}

await_answer() {
	local line

	while IFS= read -r -t $PATIENCE line <&"$from_board"; do
		line=${line%$'\r'}
		echo "$line" >>console.log
		case $line in
		"@out "*) echo "${line#* }" ;;
		"@err "*) echo "${line#* }" >&2 ;;
		"@status "*) return "${line#* }" ;;
		esac
	done
	echo "the board does not answer: $(tail -n 20 console.log)" >&2
	return 255
}

# board COMMAND...: run COMMAND on the board, as root.
board() {
	echo "${*@Q}" >&"$to_board"
	await_answer
}

# qemu COMMAND [ARGUMENTS-IN-JSON]: send a command to QEMU's monitor.
qemu() {
	local reply

	echo "{\"execute\": \"$1\", \"arguments\": {${2:-}}}" >&"$to_qemu"
	while read -r -t $PATIENCE reply <&"$from_qemu"; do
		case $reply in
		'{"return"'*) return ;;
		'{"error"'*) break ;;
		esac
	done
	fail "QEMU refused $*: ${reply:-no answer}"
}

# adapter NAME BUS SERIAL SOCKET: print QEMU's arguments for a USB adapter that is there at boot.
adapter() {
	echo "-chardev serial,id=$1,path=$2/wire -device usb-serial,id=$1,chardev=$1,serial=$3,port=$4"
}

# plug_in NAME BUS SERIAL SOCKET: plug a USB adapter into the running board.
plug_in() {
	qemu chardev-add "\"id\": \"$1\", \"backend\": {\"type\": \"serial\", \"data\": {\"device\": \"$2/wire\"}}"
	qemu device_add "\"driver\": \"usb-serial\", \"id\": \"$1\", \"chardev\": \"$1\", \"serial\": \"$3\", \"port\": \"$4\""
}

# pull_out NAME BUS: unplug a USB adapter. NAME cannot be used again until the next boot.
pull_out() {
	# QEMU crashes if a byte arrives while the adapter is being removed. So stop the sensors
	# first. The two queries give QEMU time to read the last bytes.
	kill -STOP "${simulators[$2]}"
	qemu query-status
	qemu query-status
	qemu device_del "\"id\": \"$1\""
	kill -CONT "${simulators[$2]}"
}

# boot TABLE-POSITION GATE-POSITION [QEMU-ARGUMENTS]...: boot the board, with its two encoders at
# those counts and with the overlay ./machine.dtbo if that exists. MACHINE_ROOT may name an extended
# copy of the root that systemd-image.sh built.
boot() {
	local wiring=(-pidfile qemu.pid -drive "if=virtio,format=raw,file=disk"
		-chardev "pipe,id=monitor,path=monitor" -mon "chardev=monitor,mode=control"
		-device "qemu-xhci,addr=8")

	select_kernel $MACHINE_KERNEL
	[ -e disk ] || truncate -s 4M disk
	if [ -e machine.dtbo ]; then
		local -x RIG_OVERLAY=$PWD/machine.dtbo
		wiring+=(-chardev "serial,id=uart,path=uart/wire" -device "pci-serial,addr=4,chardev=uart")
	fi
	rm -f {console,monitor}.{in,out}
	mkfifo {console,monitor}.{in,out}
	exec {to_board}<>console.in {to_qemu}<>monitor.in {from_qemu}<>monitor.out

	RIG_TIMEOUT=1800 RIG_EXTRA=${MACHINE_ROOT:-$OUT/systemd} RIG_QEMU="${wiring[*]} ${*:3}" \
		"$RIG/boot.sh" $MACHINE_KERNEL bare exec start-systemd "$1" "$2" <console.in >console.out 2>&1 &
	exec {from_board}<console.out
	trap '[ ! -e qemu.pid ] || kill "$(cat qemu.pid)"' EXIT
	run 0 await_answer
	qemu qmp_capabilities
}

# shut_down reboot|poweroff: check the kernel log, and shut down. QEMU exits in both cases.
shut_down() {
	run 0 board dmesg
	# shellcheck disable=SC2154
	! grep -E -A 20 'WARNING|BUG|Oops|Call trace' <<<"$out" || fail "the kernel complained"
	echo "systemctl $1" >&"$to_board"
	timeout $PATIENCE cat <&"$from_board" >>console.log || fail "the board did not $1"
	has "$(tail -n 3 console.log)" "reboot: "
}
