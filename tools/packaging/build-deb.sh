#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build siko-dkms and siko-tools, for this machine's architecture, in build/deb.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/../../selftests/rig/lib.sh"

version=$(<"$TOP/VERSION")
source=$BUILD/deb/siko-linux-$version

"$RIG/need.sh" tools deb
say "Building the packages"
rm -rf "$BUILD/deb"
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
quietly dpkg-buildpackage --build=binary --no-sign -J"$JOBS"
ls "$BUILD"/deb/*.deb
