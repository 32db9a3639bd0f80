cat /usr/lib/libc.2 /etc/services >sample
for level in 1 6; do gzip -$level <sample | gzip -d | cmp - sample; done
