//go:build release

package site

import "embed"

// The tool in internal/tools/release supplies this folder, through the go command's -overlay.
//
//go:embed all:built
var built embed.FS

func init() { embedded = built }
