package screenshot

// This file stands in for the page's terminal, whose looks are in web/console.

import (
	"cmp"
	"image"
	"image/color"
	"io"
	"slices"
	"strings"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	"golang.org/x/image/draw"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/gomonobold"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// A cell's measures, in sizes of the font.
const cellWidth, cellHeight, ascent = 0.6, 1.16, 0.94

const (
	firstHighByte = 0xa0
	// largestCount keeps a sequence that repeats something from taking for ever.
	largestCount = 1000
)

var roman8High = []rune("\u00a0ÀÂÈÊËÎÏ´ˋˆ¨˜ÙÛ₤¯Ýý°ÇçÑñ¡¿¤£¥§ƒ¢âêôûáéóúàèòùäëöüÅîØÆåíøæÄìÖÜÉïßÔÁÃãÐðÍÌÓÒÕõŠšÚŸÿÞþ·µ¶¾—¼½ªº«■»±\ufffd")

// A theme's colours are ANSI's eight. Without them it is a tube of one colour.
type theme struct {
	background, foreground uint32
	colours                []uint32
}

var themes = map[string]theme{
	"workstation": {0x14202e, 0xe9e4d6, []uint32{0x14202e, 0xf08272, 0x8fcf9a, 0xebcb7e, 0x7fabe3, 0xd29bd0, 0x7ccfd0, 0xe9e4d6}},
	"green":       {0x07130b, 0x4fdc7b, nil},
	"amber":       {0x170f04, 0xf5ae2e, nil},
	"paper":       {0xf6f1e3, 0x1e2229, []uint32{0x2e3436, 0xcc0000, 0x2d6b1f, 0x7d6000, 0x3465a4, 0x75507b, 0x0a6a6e, 0x68696b}},
}

func rgb(value uint32) color.Color {
	return color.RGBA{R: uint8(value >> 16), G: uint8(value >> 8), B: uint8(value), A: 0xff}
}

func (t theme) shade(asked color.Color, otherwise uint32) color.Color {
	basic, isBasic := asked.(ansi.BasicColor)
	switch {
	case asked == nil:
		return rgb(otherwise)
	case !isBasic:
		return asked
	case t.colours != nil:
		return rgb(t.colours[basic%8])
	case basic == ansi.Black:
		return rgb(t.background)
	}
	return rgb(t.foreground)
}

type screen struct {
	cells    *vt.Emulator
	theme    theme
	encoding string
}

// newScreen takes the manifest's terminal.
func newScreen(setting any) *screen {
	look, _ := setting.(map[string]any)
	rows, _ := look["rows"].(float64)
	columns, _ := look["columns"].(float64)
	name, _ := look["theme"].(string)
	s := &screen{cells: vt.NewEmulator(cmp.Or(int(columns), 80), cmp.Or(int(rows), 24)), theme: themes[cmp.Or(name, "workstation")]}
	s.encoding, _ = look["encoding"].(string)
	s.cells.SetScrollbackSize(1)
	for _, final := range "@ILMPSTXZb" {
		s.cells.RegisterCsiHandler(int(final), func(params ansi.Params) bool {
			return slices.ContainsFunc(params, func(p ansi.Param) bool { return p.Param(0) > largestCount })
		})
	}
	// Its answers to a program's questions would block it.
	go io.Copy(io.Discard, s.cells) //nolint:errcheck // it ends with close
	return s
}

func (s *screen) close() {
	_ = s.cells.InputPipe().(io.Closer).Close() // a pipe's does not fail
}

func (s *screen) size() (rows, columns int) { return s.cells.Height(), s.cells.Width() }
func (s *screen) isBlank() bool             { return strings.TrimSpace(s.cells.Render()) == "" }

// write takes UTF-8.
func (s *screen) write(text []byte) {
	// The library trusts some numbers of a sequence, and a guest's may be any. The picture then lacks a piece.
	defer func() { _ = recover() }()
	_, _ = s.cells.Write(text) // it fails only when closed
}

// print takes a guest's bytes.
func (s *screen) print(output []byte) {
	if s.encoding == "utf8" {
		s.write(output)
		return
	}
	var text []rune
	for _, b := range output {
		if s.encoding != "latin1" && b >= firstHighByte {
			text = append(text, roman8High[b-firstHighByte])
		} else {
			text = append(text, rune(b))
		}
	}
	s.write([]byte(string(text)))
}

func openFace(file []byte, size float64) (font.Face, error) {
	parsed, err := opentype.Parse(file)
	if err != nil {
		return nil, err
	}
	return opentype.NewFace(parsed, &opentype.FaceOptions{Size: size, DPI: 72})
}

// paint fills a picture, with the text as large as a room in it allows.
func (s *screen) paint(picture draw.Image, room image.Rectangle) error {
	rows, columns := s.size()
	size := min(float64(room.Dx())/float64(columns)/cellWidth, float64(room.Dy())/float64(rows)/cellHeight)
	plain, err := openFace(gomono.TTF, size)
	if err != nil {
		return err
	}
	bold, err := openFace(gomonobold.TTF, size)
	if err != nil {
		return err
	}
	draw.Draw(picture, picture.Bounds(), image.NewUniform(rgb(s.theme.background)), image.Point{}, draw.Src)
	cell := image.Pt(int(size*cellWidth), int(size*cellHeight))
	corner := room.Min.Add(room.Size().Sub(image.Pt(cell.X*columns, cell.Y*rows)).Div(2))
	for y := range rows {
		for x := range columns {
			shown, at := s.cells.CellAt(x, y), corner.Add(image.Pt(x*cell.X, y*cell.Y))
			if shown == nil {
				continue
			}
			pen := font.Drawer{Dst: picture, Face: plain, Dot: fixed.P(at.X, at.Y+int(size*ascent))}
			if shown.Style.Attrs&uv.AttrBold != 0 {
				pen.Face = bold
			}
			s.paintCell(pen, image.Rectangle{Min: at, Max: at.Add(cell)}, shown)
		}
	}
	return nil
}

func (s *screen) paintCell(pen font.Drawer, box image.Rectangle, cell *uv.Cell) {
	ink, paper := s.theme.shade(cell.Style.Fg, s.theme.foreground), s.theme.shade(cell.Style.Bg, s.theme.background)
	if cell.Style.Attrs&uv.AttrReverse != 0 {
		ink, paper = paper, ink
	}
	draw.Draw(pen.Dst, box, image.NewUniform(paper), image.Point{}, draw.Src)
	if pen.Src = image.NewUniform(ink); cell.Style.Attrs&uv.AttrConceal == 0 {
		pen.DrawString(cell.Content)
	}
	if cell.Style.Underline != uv.UnderlineNone {
		box.Min.Y = box.Max.Y - 1
		draw.Draw(pen.Dst, box, pen.Src, image.Point{}, draw.Src)
	}
}
