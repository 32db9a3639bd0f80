# shellcheck shell=sh
# An apt of our own, for fetch and toolchain. It needs no root, and leaves the system's configuration alone.
cache=${PORTS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/quadrant/ports}
apt=$cache/apt

private_apt() {
	apt-get -qq -o Dir::Etc::SourceList="$apt/sources.list" -o Dir::Etc::SourceParts=/dev/null \
		-o Dir::State::Lists="$apt/lists" -o Dir::Cache="$apt" -o APT::Sandbox::User="$(id -un)" \
		-o Debug::NoLocking=true "$@" >&2
}

# open_apt lists the packages and sources of the system's own Debian mirrors. It fails where there are none.
open_apt() {
	command -v apt-get >/dev/null || return
	mkdir -p "$apt/lists/partial" "$apt/archives/partial"
	exec 9>"$cache/lock"
	flock 9
	# shellcheck disable=SC2016 # apt expands the format
	apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' 'Created-By: Packages' |
		sed -n 's|^\([^ ]*/debian/\) \(bookworm\) main$|deb \1 \2 main\ndeb-src \1 \2 main|p' | sort -u >"$apt/sources.list"
	[ -s "$apt/sources.list" ] || return
	[ -n "$(find "$apt/lists" -name '*Packages*' -cmin -1440)" ] || private_apt update
}
