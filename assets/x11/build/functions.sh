# What the recipes of the X libraries and programs share. They take the place of configure and libtool, which would
# triple the time of a build. A recipe reads this file at the start of its build function.
# shellcheck shell=sh disable=SC2086,SC2154 # the flags are lists, and assets/ports/build sets the variables

include=$destdir/usr/include
lib=$destdir/usr/lib
bin=$destdir/usr/bin/X11

# These sources wait for the server far more than they compute, and they are downloaded: small is better than fast.
x_flags="$CFLAGS -Os -fdata-sections -fno-strict-aliasing -I$sysroot/usr/include"
library_flags="-fPIC -fno-semantic-interposition -D_REENTRANT"
own_flags="-std=gnu11 -Wall -Wextra -Werror"

# libcma gives these names DCE's types. The twins with an underscore keep POSIX's: they are libpthread's in a program
# with either kind of threads, and libc's idle ones in a program with none.
for function in self equal mutex_init mutex_destroy mutex_lock mutex_unlock \
	cond_init cond_destroy cond_wait cond_signal cond_broadcast; do
	library_flags="$library_flags -Dpthread_$function=_pthread_$function"
done

# defines NAME[=VALUE]... prints the lines of a config.h.
defines() {
	for setting; do
		case $setting in
		*=*) echo "#define ${setting%%=*} ${setting#*=}" ;;
		*) echo "#define $setting 1" ;;
		esac
	done
}

# compile FLAGS SOURCE... adds the objects of the sources to $objects.
objects=''
compile() {
	flags=$1
	shift
	make -r -f "$top/assets/x11/build/Makefile" FLAGS="$x_flags $flags" SOURCES="$*"
	for file; do
		objects="$objects ${file%.c}.o"
	done
}

# compile_own FLAGS FOLDER compiles our own sources in assets/x11/FOLDER.
compile_own() {
	mkdir -p own
	cp -R "$top/assets/x11/$2" own
	compile "$own_flags -Iown/$2/include $1" "own/$2"/*.c
}

# bundle NAME SOURCE... prints a shorter list to compile in their place. Reading the headers takes longer than compiling
# a small file, so all those that have no private names are included by one file, NAME.c.
bundle() {
	whole=$1.c
	shift
	private='^(static|typedef|struct [A-Za-z_]* *[{]|# *(define|undef))'
	grep -LE "$private" "$@" | sed 's/.*/#include "&"/' >"$whole"
	echo "$whole"
	grep -lE "$private" "$@" || true
}

# install_files FOLDER FILE...
install_files() {
	into=$1
	shift
	mkdir -p "$into"
	install -m 644 "$@" "$into"
}

# install_library NAME.VERSION OPTION... links $objects as /usr/lib/NAME.VERSION.
install_library() {
	library=$1
	shift
	mkdir -p "$lib"
	$CC -shared -s -o "$lib/$library" -Wl,+h,"/usr/lib/$library",-B,symbolic,--gc-sections $undefined \
		$objects -L"$sysroot/usr/lib" "$@"
	objects=''
}
undefined=-Wl,--no-undefined

# also_in FOLDER:SUFFIX,...  gives the last library the names that it had in each release. Folders are relative to /usr.
also_in() {
	for place; do
		folder=$destdir/usr/${place%:*}
		mkdir -p "$folder"
		for suffix in $(echo "${place#*:}" | tr , ' '); do
			ln -sr "$lib/$library" "$folder/${library%.*}.$suffix"
		done
	done
}

# install_program NAME OPTION... links $objects as /usr/bin/X11/NAME.
install_program() {
	file=$1
	shift
	mkdir -p "$bin"
	$CC -s -o "$bin/$file" -Wl,--gc-sections $objects -L"$sysroot/usr/lib" "$@"
	objects=''
}

# launcher FILE NAME COMMENT COMMAND offers a program on the page's front panel.
launcher() {
	mkdir -p "$prefix/share/applications"
	printf '[Desktop Entry]\nType=Application\nName=%s\nComment=%s\nExec=%s\n' "$2" "$3" "$4" \
		>"$prefix/share/applications/$1.desktop"
}
