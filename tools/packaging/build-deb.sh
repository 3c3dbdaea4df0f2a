#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# build-deb.sh [DIRECTORY [OPTION]...]: build the Debian packages in DIRECTORY, or in
# build/deb. The options are for dpkg-buildpackage.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/../../selftests/rig/lib.sh"

version=$(<"$TOP/VERSION")
output=$(realpath -m "${1:-$BUILD/deb}")
source=$output/siko-linux-$version

"$RIG/need.sh" tools sikod deb
say "Building the packages"
rm -rf "$output"/{siko-,sikod,libsiko,python3-siko}*
mkdir -p "$source"
cd "$TOP"
cp -r Kbuild Makefile VERSION README.md Documentation drivers dt-bindings tools "$source"
cp -r tools/packaging/debian "$source"
cat >"$source/debian/changelog" <<END
siko-linux ($version) unstable; urgency=medium

  * Release $version.

 -- $(sed -n 's/^Maintainer: //p' "$source/debian/control")  $(date -R -r VERSION)
END

cd "$source"
quietly dpkg-buildpackage --build=binary --no-sign -J"$JOBS" "${@:2}"
ls "$output"/*.deb
