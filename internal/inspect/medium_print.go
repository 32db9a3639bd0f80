package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/volume"
)

// How much of each list a summary shows.
const (
	summaryNames    = 40
	summaryFaults   = 5
	summaryProducts = 20
	summaryPrograms = 10
)

// mediumPrinter prints the report of the image with the given name.
type mediumPrinter struct {
	printer
	*MediumReport
	name string
	all  bool
}

// Text returns the report for a terminal. With all it lists every file, product and program.
func (r *MediumReport) Text(name string, all bool) string {
	p := &mediumPrinter{MediumReport: r, name: name, all: all}
	p.line(fmt.Sprintf("%s: %s, %s", name, r.Description, ByteCount(r.Size)))
	for _, v := range r.Volumes {
		p.volume(v)
	}
	p.products()
	p.programs()
	for _, note := range r.Notes {
		p.field("note", note)
	}
	p.commands()
	return p.String()
}

// some calls show for the first of count items, or for all of them.
func (p *mediumPrinter) some(count, most int, show func(i int)) {
	if p.all {
		most = count
	}
	for i := range min(count, most) {
		show(i)
	}
	if count > most {
		p.field("", fmt.Sprintf("and %d more, which --all lists", count-most))
	}
}

func (p *mediumPrinter) volume(v *Volume) {
	name, info := v.Name, v.Info
	if v.Path != "" && len(p.Volumes) > 1 {
		name += " at " + v.Path
	}
	if v.Err != nil {
		p.field("volume", fmt.Sprintf("%s, %s: %v", name, ByteCount(v.Size), v.Err))
		return
	}
	traits := []string{info.Description, ByteCount(info.Size)}
	if info.Label != "" {
		traits = append(traits, `label "`+info.Label+`"`)
	}
	if !info.Created.IsZero() {
		traits = append(traits, "made "+info.Created.UTC().Format("2006-01-02"))
	}
	if info.MountPoint != "" && info.MountPoint != v.Path {
		traits = append(traits, "last mounted on "+info.MountPoint)
	}
	p.field("volume", name+": "+strings.Join(traits, ", "))
	p.field("", v.census())
	if p.all {
		for _, file := range v.Files {
			p.field("", longListing(v, file))
		}
	} else {
		p.list("", v.topNames())
	}
	p.some(len(v.Faults), summaryFaults, func(i int) { p.field("unreadable", v.Faults[i]) })
}

func (v *Volume) census() string {
	counts, counted, bytes := map[uint32]int{}, map[volume.ID]bool{}, int64(0)
	for _, file := range v.Files {
		if counts[file.Attr.Type()]++; file.Attr.Type() == volume.TypeRegular && !counted[file.ID] {
			bytes, counted[file.ID] = max(bytes, bytes+file.Attr.Size), true // a damaged size must not wrap the sum
		}
	}
	files, directories, links := counts[volume.TypeRegular], counts[volume.TypeDir], counts[volume.TypeSymlink]
	text := counting(files, "file", "files") + " with " + ByteCount(bytes)
	if directories > 0 {
		text += ", " + counting(directories, "directory", "directories")
	}
	if links > 0 {
		text += ", " + counting(links, "symbolic link", "symbolic links")
	}
	if special := len(v.Files) - files - directories - links; special > 0 {
		text += ", " + counting(special, "special file", "special files")
	}
	return text
}

func counting(count int, one, several string) string {
	if count == 1 {
		return "1 " + one
	}
	return fmt.Sprint(count, " ", several)
}

func (v *Volume) topNames() (names []string) {
	marks := map[uint32]string{volume.TypeDir: "/", volume.TypeSymlink: "@"}
	for _, file := range v.Files {
		if !strings.Contains(file.Path, "/") {
			names = append(names, file.Path+marks[file.Attr.Type()])
		}
	}
	if slices.Sort(names); len(names) > summaryNames {
		names = append(names[:summaryNames], fmt.Sprintf("and %d more", len(names)-summaryNames))
	}
	return names
}

// longListing is a line in the manner of ls -ln.
func longListing(v *Volume, file VolumeFile) string {
	attr := file.Attr
	mode := []byte("?pc?d?b?-?l?s???"[attr.Type()>>12:][:1] + "rwxrwxrwx")
	for bit := range 9 {
		if attr.Mode&(0o400>>bit) == 0 {
			mode[1+bit] = '-'
		}
	}
	for i, letters := range []string{"sS", "sS", "tT"} {
		if at := 3 + 3*i; attr.Mode&(0o4000>>i) != 0 {
			mode[at] = letters[strings.IndexByte("x-", mode[at])]
		}
	}
	size, date, name := fmt.Sprint(attr.Size), "", v.pathOf(file.Path)
	if attr.Type() == volume.TypeChar || attr.Type() == volume.TypeBlock {
		size = fmt.Sprintf("%d 0x%06x", attr.Device>>24, attr.Device&0xffffff)
	}
	if !attr.Mtime.IsZero() {
		date = attr.Mtime.UTC().Format("2006-01-02 15:04")
	}
	if attr.Type() == volume.TypeSymlink {
		name += " -> " + file.Target
	}
	return fmt.Sprintf("%s %5d %5d %12s %16s %s", mode, attr.UID, attr.GID, size, date, name)
}

func (p *mediumPrinter) products() {
	for rest := p.Products; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].Depot == rest[0].Depot {
			count++
		}
		p.field("depot", cmp.Or(rest[0].Depot, "/")+": "+counting(count, "product", "products"))
		p.some(count, summaryProducts, func(i int) {
			p.field("product", fmt.Sprintf("%s %s %q, %s", rest[i].Selection, rest[i].Revision, rest[i].Title, ByteCount(rest[i].Bytes)))
		})
		rest = rest[count:]
	}
}

func (p *mediumPrinter) programs() {
	if len(p.Programs)+len(p.Libraries) == 0 {
		return
	}
	running := slices.IndexFunc(p.Programs, func(program MediumProgram) bool { return !program.WillRun })
	if running < 0 {
		running = len(p.Programs)
	}
	text := fmt.Sprintf("%d will run, %d will not", running, len(p.Programs)-running)
	if p.Unchecked > 0 {
		text += fmt.Sprintf(", %d more are checked only with --all", p.Unchecked)
	}
	p.field("programs", text+"; "+counting(len(p.Libraries), "shared library", "shared libraries"))
	for _, group := range [][]MediumProgram{p.Programs[:running], p.Programs[running:]} {
		p.some(len(group), summaryPrograms, func(i int) { p.field("program", group[i].Path+": "+group[i].Verdict) })
	}
	for i := 0; p.all && i < len(p.Libraries); i++ {
		p.field("library", p.Libraries[i])
	}
}

// commands suggests what to do next. None has any text from the image, since people paste them into a shell.
func (p *mediumPrinter) commands() {
	if p.Err != nil {
		p.field("verdict", "cannot be mounted: "+p.Err.Error())
	} else {
		p.field("to mount", "quadrant run --mount "+shellWord(p.name+":"+p.MountPoint)+" sh")
	}
	for _, v := range p.Volumes {
		if v.Err == nil && (v.Path == "" || p.Err != nil) && len(p.Volumes) > 1 {
			p.field("", "quadrant run --mount "+shellWord(p.name+":"+p.MountPoint+":volume="+v.Name)+" sh")
		}
	}
	if len(p.Products) > 0 {
		p.field("to install", "quadrant run --add "+shellWord(p.name)+" --product PRODUCT sh")
	}
	if slices.Contains(p.Libraries, "/usr/lib/dld.sl") {
		p.field("to run on", "quadrant run --system "+shellWord(p.name)+" sh")
		p.field("", "(the verdicts above are for Quadrant's libraries, and not for this system's)")
	}
}

func shellWord(text string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./:=+,@-"
	if text != "" && strings.Trim(text, plain) == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// ByteCount gives a size in the unit that suits it.
func ByteCount(count int64) string {
	if count < 10<<10 {
		return fmt.Sprintf("%d bytes", count)
	}
	size, unit := float64(count)/1024, 0
	for ; size >= 1023.5 && unit < 2; unit++ {
		size /= 1024
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", size), ".0") + " " + []string{"KiB", "MiB", "GiB"}[unit]
}
