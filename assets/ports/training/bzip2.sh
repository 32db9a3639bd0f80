cat /usr/lib/libm.2 /etc/services >sample
bzip2 <sample | bzip2 -d | cmp - sample
