# Prints, for fonts.alias, the names of the fonts of HP-UX and CDE, each with the nearest of X's own.
# Its input is the fonts.dir of the 75 dpi fonts. A Roman8 name gets a Latin-1 font, which agrees with it in ASCII.

function alias(name, font) { printf "\"%s\" \"%s\"\n", name, font }

function in_both_sets(stem, font) {
	alias(stem "-iso8859-1", font)
	alias(stem "-hp-roman8", font)
}

function real(family, weight, slant, pixels) {
	return "-*-" family "-" weight "-" slant "-normal-*-" pixels "-*-75-75-*-*-iso8859-1"
}

# Returns the fixed font for a cell such as 8x16.
function fixed(cell, weight) {
	if (weight == "bold" && cell in bold_cell)
		return bold_cell[cell]
	return cell in plain_cell ? plain_cell[cell] : cell
}

function hp_cells(    cells, n, i, size, w, weight, mark, font) {
	n = split("6x8 6x13 7x10 8x16 10x20 12x15", cells)
	for (i = 1; i <= n; i++)
		for (w = 0; w < 2; w++) {
			split(cells[i], size, "x")
			weight = w ? "bold" : "medium"
			mark = w ? "b" : ""
			font = fixed(cells[i], weight)
			alias("hp8." cells[i] mark, font)
			alias("iso1." cells[i] mark, font)
			in_both_sets("-hp-fixed-" weight "-r-normal--" size[2] "-" size[2] "0-75-75-c-" size[1] "0", font)
		}
}

# The fonts of VUE's text and labels.
function hp_vue(    cells, n, i, size, tail) {
	n = split("6x11 6x13 7x14 8x13 8x15 8x16 9x15 9x17 10x20 11x19 12x24", cells)
	for (i = 1; i <= n; i++) {
		split(cells[i], size, "x")
		tail = "-r-normal--" size[2] "-" size[2] "0-72-72-m-" size[1] "0"
		alias("user" cells[i], fixed(cells[i], "medium"))
		alias("user" cells[i] "b", fixed(cells[i], "bold"))
		alias("sys" cells[i], fixed(cells[i], "medium"))
		in_both_sets("-hp-user-medium" tail, fixed(cells[i], "medium"))
		in_both_sets("-hp-user-bold" tail, fixed(cells[i], "bold"))
		in_both_sets("-hp-system-medium" tail, fixed(cells[i], "medium"))
	}
}

function cde_interface(    names, pixels, cells, n, i, size, w, weight, tail) {
	n = split("xxs xs s m l xl xxl", names)
	split("10 10 12 12 14 18 24", pixels)
	split("6x10 6x13 7x13 7x14 9x15 10x20 12x24", cells)
	for (i = 1; i <= n; i++)
		for (w = 0; w < 2; w++) {
			split(cells[i], size, "x")
			weight = w ? "bold" : "medium"
			tail = "-" size[2] "-" size[2] "0-72-72-"
			in_both_sets("-dt-interface system-" weight "-r-normal-" names[i] " sans" tail "p-" size[1] "0",
				real("lucida", weight, "r", pixels[i]))
			in_both_sets("-dt-interface user-" weight "-r-normal-" names[i] " serif" tail "m-" size[1] "0",
				fixed(cells[i], weight))
		}
}

# Each line is like "timR12.pcf -adobe-times-medium-r-normal--12-120-75-75-p-64-iso8859-1".
function after_real_font(    font, part, face, metrics, slant) {
	font = substr($0, length($1) + 2)
	split(font, part, "-")
	slant = part[5] == "o" ? "i" : part[5]
	face = "-" part[4] "-" slant "-normal-"
	metrics = "-" part[8] "-" part[9] "-75-75-" part[12] "-" part[13]
	if (part[2] == "adobe" && part[14] == "iso8859")
		alias(substr(font, 1, length(font) - length("iso8859-1")) "hp-roman8", font)
	if (part[3] in cde_style)
		alias("-dt-application" face cde_style[part[3]] metrics "-iso8859-1", font)
	if (part[3] == "symbol")
		alias("-dt-application" face metrics "-dtsymbol-1", font)
	if (part[3] in bitstream_family && slant == "r")
		in_both_sets("-bitstream-" bitstream_family[part[3]] face metrics, font)
}

BEGIN {
	clean = "-schumacher-clean-medium-r-normal--"
	plain_cell["6x8"] = clean "8-80-75-75-c-60-iso646.1991-irv"
	plain_cell["7x10"] = clean "10-100-75-75-c-70-iso646.1991-irv"
	plain_cell["6x11"] = "6x10"
	plain_cell["8x15"] = "8x13"
	plain_cell["9x17"] = plain_cell["12x15"] = "9x15"
	plain_cell["11x19"] = "10x20"
	bold_cell["6x13"] = "6x13bold"
	bold_cell["7x13"] = "7x13bold"
	bold_cell["7x14"] = "7x14bold"
	bold_cell["8x13"] = bold_cell["8x15"] = "8x13bold"
	bold_cell["8x16"] = "-schumacher-clean-bold-r-normal--16-160-75-75-c-80-iso646.1991-irv"
	bold_cell["9x15"] = bold_cell["9x17"] = bold_cell["12x15"] = "9x15bold"
	cde_style["helvetica"] = "sans"
	cde_style["times"] = cde_style["courier"] = "serif"
	bitstream_family["helvetica"] = "swiss 742"
	bitstream_family["courier"] = "prestige"
	hp_cells()
	hp_vue()
	cde_interface()
}

NR > 1 { after_real_font() }
