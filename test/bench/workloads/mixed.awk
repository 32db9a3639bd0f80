# A mix of what awk programs do: fields, tables, patterns, substitution, formatting and sorting.
{
    for (i = 1; i <= NF; i++) {
        count[$i]++
        letters += length($i)
    }
    if ($0 ~ /(th|sh)[aeiou]+n /) matched++
    line = $0
    vowels += gsub(/[aeiou]+/, "<&>", line)
    pairs[toupper(substr($1, 1, 2)), NF] += split(line, parts, "<")
    if (NR % 4 == 0) printf "%6d %-12s %8.3f %s\n", NR, $2, letters / NR, substr(line, index(line, ">"), 20)
}
END {
    total = asorti(count, words)
    for (i = 1; i <= total; i += 50) print words[i], count[words[i]]
    print length(pairs), matched, vowels
}
