#!/bin/sh
# Runs a command, as root, in a network namespace that has nothing but loopback.
# Chromium probes an outside address whatever its flags say.
exec unshare --net sh -c 'ip link set lo up && exec "$@"' sh "$@"
