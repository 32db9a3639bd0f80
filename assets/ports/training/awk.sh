od -x /usr/bin/sh | head -6000 | awk '
  /^0.*[a-f]/ { for (i = 2; i <= NF; i++) seen[toupper($i)] += length($i) * 0.5 }
  { n = split($0, parts, "0"); sub(/ +/, "-"); printf "%s %d %.2f\n", substr($1, 2, 9), n, NR / 7 }
  END { for (word in seen) if (seen[word] > 2) print word, seen[word] }'
