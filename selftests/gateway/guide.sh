#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The manual's way to a PLC and an MQTT client.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/gateway.sh
. "$HERE/../lib/gateway.sh"
# shellcheck source=selftests/lib/guide.sh
. "$HERE/../lib/guide.sh"

test_a_plc_and_an_mqtt_client() {
	follow "Connecting a PLC and an MQTT client" gateway.md
}

run_cases
