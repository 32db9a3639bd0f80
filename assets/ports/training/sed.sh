od -c /usr/bin/sh | head -8000 | sed -e 's/\([0-7]\)\([0-7]\) /\2\1:/g' -e '/^0001/d' -e 'y/abc/xyz/' -e 'h;G'
